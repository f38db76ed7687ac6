import type {
  Attribute,
  OwnLayer,
  PaintUpdate,
} from '../../../addon/data-view/shared/protocol';
import type { Selection } from '../../selection';
import type { Expression } from '../expressions';

/** One update's paint, as every strategy sees it. */
export interface PaintJob {
  selection: Selection;
  layer: OwnLayer;
  /** Starts every name that the view leaves on the map. */
  stateKey: string;
  /** The revision that the map holds, and the one that this job makes. */
  painted: number;
  revision: number;
}

/** The attributes that one paint property, or `filter`, reads. */
export interface Binding {
  property: string;
  /** What a style gives it. */
  value?: Attribute;
  /** For an opacity or the filter: 1 where a feature is hidden. */
  hidden?: Attribute;
}

/** A way to bring each feature's values to the map. A property takes the first one that can drive it. */
export interface PaintStrategy {
  /** Whether new values make a new expression, which reloads the tiles. */
  readonly listsFeatures: boolean;
  canDrive(property: string, job: PaintJob): boolean;
  /** An expression that gives a feature's value of the attribute. */
  read(attribute: Attribute, job: PaintJob): Expression;
  /** What the page must write, apart from the expressions. It is called for every job. */
  changes?(bindings: Binding[], job: PaintJob): Partial<PaintUpdate>;
}
