import type { TOC } from '@ember/component/template-only';
import { get } from '@ember/helper';

const PATHS = {
  light:
    'M8 5a3 3 0 1 0 0 6 3 3 0 0 0 0-6M8 1v1.2M8 13.8V15M1 8h1.2M13.8 8H15M3 3l.9.9M12.1 12.1l.9.9M3 13l.9-.9M12.1 3.9L13 3',
  dark: 'M13.5 9.7A6 6 0 1 1 6.3 2.5a5.2 5.2 0 0 0 7.2 7.2',
  plus: 'M8 3v10M3 8h10',
  minus: 'M3 8h10',
  frame: 'M2.5 6V2.5H6M10 2.5h3.5V6M13.5 10v3.5H10M6 13.5H2.5V10',
  close: 'M4 4l8 8M12 4l-8 8',
  bolt: 'M9 1.5L3.5 9H8l-1 5.5L12.5 7H8z',
};

const Icon: TOC<{ Args: { name: keyof typeof PATHS } }> = <template>
  <svg class="icon" viewBox="0 0 16 16" aria-hidden="true">
    <path d={{get PATHS @name}} />
  </svg>
</template>;

export default Icon;
