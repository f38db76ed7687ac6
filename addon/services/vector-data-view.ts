import {
  associateDestroyableChild,
  isDestroying,
  registerDestructor,
} from '@ember/destroyable';
import Service, { service } from '@ember/service';
import { modernNames } from '../data-view/older-spellings';
import { Signal } from '../ember/signal';
import { soon } from '../ember/soon';
import {
  TrackedView,
  type OlderOptions,
  type TrackedViewOptions,
} from '../ember/view/view';
import type WorkerService from './worker';

/** The options of a data view, with a name to find it by and an owner to end it with. */
export type CreateViewOptions = TrackedViewOptions &
  OlderOptions & {
    /** An Ember destroyable, such as the calling component. */
    owner?: object;
  };

/** Creates tracked data views, finds them by name, and destroys them with the app. */
export default class VectorDataViewService extends Service {
  @service declare private worker: WorkerService;

  private created: readonly TrackedView[] = [];
  private signal = new Signal();

  /** The views that are alive, oldest first. Tracked. */
  get views(): readonly TrackedView[] {
    return this.signal.track(this.created).filter((v) => !isDestroying(v));
  }

  /** Creates a view. It throws at once on a wrong layer or option, and is safe during a render. */
  create({ owner, ...options }: CreateViewOptions = {}): TrackedView {
    if (isDestroying(this) || (owner && isDestroying(owner))) {
      throw new Error('Cannot create a data view: its owner is destroyed.');
    }
    const view = new TrackedView(modernNames(options), () =>
      this.worker.sourceFor('vector-data-view'),
    );
    associateDestroyableChild(this, view);
    if (owner) associateDestroyableChild(owner, view);
    registerDestructor(view, () =>
      this.list(this.created.filter((other) => other !== view)),
    );
    this.list([...this.created, view]);
    return view;
  }

  /** The newest living view with that name. Tracked. */
  find(name: string): TrackedView | undefined {
    return this.views.filter((view) => view.name === name).pop();
  }

  private list(views: readonly TrackedView[]): void {
    this.created = views;
    soon(() => this.signal.announce(views));
  }
}

declare module '@ember/service' {
  interface Registry {
    'vector-data-view': VectorDataViewService;
  }
}
