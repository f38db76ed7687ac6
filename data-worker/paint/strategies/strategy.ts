import type {
  Attribute,
  OwnLayer,
  PaintUpdate,
} from '../../../addon/model/protocol';
import type { PaintMode } from '../../../addon/model/types';
import type { Selection } from '../../selection/selection';
import type { Encoding } from '../encodings';
import type { Expression } from '../expressions';

/** One update's paint, as every strategy sees it. */
export interface PaintJob {
  selection: Selection;
  encodings: Encoding[];
  layer: OwnLayer;
  /** Starts every name that the view leaves on the map. */
  stateKey: string;
  /** The revision that the map holds, and the one that this job makes. */
  painted: number;
  revision: number;
  /** Differs whenever a feature that is not loaded may have changed its paint. */
  rules: number;
}

/** The attributes that one paint property, or `filter`, reads. */
export interface PropertyInputs {
  property: string;
  /** What a style gives it. */
  value?: Attribute;
  /** For an opacity or the filter: 1 where a feature is hidden. */
  hidden?: Attribute;
}

/** A way to bring each feature's values to the map. A property takes the first one that can drive it. */
export interface PaintStrategy {
  readonly mode: PaintMode;
  canDrive(property: string, job: PaintJob): boolean;
  /** An expression that gives a feature's value of the attribute. */
  read(attribute: Attribute, job: PaintJob): Expression;
  /** What the page must write, apart from the expressions. It is called for every job. */
  changes?(properties: PropertyInputs[], job: PaintJob): Partial<PaintUpdate>;
}
