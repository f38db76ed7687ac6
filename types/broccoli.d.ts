// These two packages ship no types.
declare module 'broccoli-funnel' {
  import Plugin from 'broccoli-plugin';
  import type { InputNode } from 'broccoli-node-api';

  export class Funnel extends Plugin {
    constructor(
      tree: InputNode,
      options: { include?: string[]; exclude?: string[]; destDir?: string },
    );
  }
}

declare module 'broccoli-merge-trees' {
  import type { InputNode } from 'broccoli-node-api';

  function mergeTrees(
    trees: InputNode[],
    options?: { overwrite: boolean },
  ): InputNode;
  export = mergeTrees;
}
