import { registerDestructor } from '@ember/destroyable';
import type Owner from '@ember/owner';
import Service from '@ember/service';
import { tracked } from '@glimmer/tracking';

export type Theme = 'light' | 'dark';

const STORAGE_KEY = 'theme';

/** Light or dark: the system's choice, until a person makes their own. */
export default class ThemeService extends Service {
  @tracked name: Theme = 'light';

  constructor(owner: Owner) {
    super(owner);
    const prefersDark = matchMedia('(prefers-color-scheme: dark)');
    const follow = (): void => {
      const chosen = localStorage.getItem(STORAGE_KEY);
      this.name = (chosen ? chosen === 'dark' : prefersDark.matches)
        ? 'dark'
        : 'light';
    };
    follow();
    prefersDark.addEventListener('change', follow);
    registerDestructor(this, () =>
      prefersDark.removeEventListener('change', follow),
    );
  }

  get other(): Theme {
    return this.name === 'dark' ? 'light' : 'dark';
  }

  toggle = (): void => {
    this.name = this.other;
    localStorage.setItem(STORAGE_KEY, this.name);
  };
}
