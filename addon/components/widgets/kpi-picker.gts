import { fn } from '@ember/helper';
import { on } from '@ember/modifier';
import { cached } from '@glimmer/tracking';
import { didCancel, dropTask, rawTimeout } from 'ember-concurrency';
import Frame from './parts/frame';
import { movedKpi } from './parts/moved-kpi';
import {
  comparedPeriod,
  fieldName,
  givenName,
  levelName,
  memberName,
} from './parts/names';
import { checkChoice, Widget } from './parts/widget';

/** A playable level with more members than this gets a slider. */
const MOST_IN_A_LIST = 12;
const WHOLE_PLAY_MS = 15_000;

interface KpiPickerArguments {
  /** The levels to offer, in order; by default all. */
  levels?: readonly string[];
  /** Display names by level or property. */
  labels?: Record<string, string>;
  /** Plain properties to offer. Without levels, all are offered by default. */
  properties?: readonly string[];
  /** The level to play along, or `false`; by default the first of dates or numbers. */
  play?: string | false;
  /** The least time on each member while playing, in milliseconds. */
  interval?: number;
  /** Whether playing starts over at the end. */
  loop?: boolean;
  /** Offers the change since a member: of this level, or with `true` of the one that plays. */
  changeSince?: string | boolean;
}

/** A level of the KPIs, or the choice of a property. */
interface Choice {
  name: string;
  label: string;
  members: readonly string[];
  /** The KPI's member, if it has one here. */
  member: string | undefined;
  isPlayable: boolean;
}

interface KpiPickerData {
  levels: Choice[];
  pick: (level: string, member: string) => void;
  isPlaying: boolean;
  togglePlay: () => void;
  /** Makes the KPI the change since a member, or with none the value itself. */
  pickSince: (member?: string) => void;
}

/** Stands for the choice of a property, among the names of levels. */
const PROPERTY = '';

const indexOf = ({ members, member }: Choice): number =>
  Math.max(0, members.indexOf(member!));
const lastOf = ({ members }: Choice): number => members.length - 1;
const isSlider = (choice: Choice): boolean =>
  choice.isPlayable && choice.members.length > MOST_IN_A_LIST;
const isChosen = (choice: Choice, member?: string): boolean =>
  choice.member === member;

/** Lets a person choose the KPI level by level, and play along one level. */
export default class KpiPicker extends Widget<
  KpiPickerArguments,
  KpiPickerData
> {
  protected get defaultTitle(): string {
    return this.words.indicator;
  }

  /** The lists show one member, which is only the end of a period. */
  protected get remarks(): (string | undefined)[] {
    const { kpi } = this.view;
    if (!kpi?.over) return [];
    const lacksPeriod = comparedPeriod(this.host, kpi) === null;
    return [lacksPeriod ? this.words.noComparison : fieldName(this.host, kpi)];
  }

  get hasLoaded(): boolean {
    return Boolean(this.view.dict) || super.hasLoaded;
  }

  get error(): Error | null {
    const { dict } = this.view;
    const { levels = [], play, changeSince } = this.args;
    if (!dict) return this.viewError;
    try {
      for (const level of levels)
        checkChoice('levels', level, Object.keys(dict));
      if (play) checkChoice('play', play, Object.keys(dict));
      if (typeof changeSince === 'string')
        checkChoice('changeSince', changeSince, Object.keys(dict));
      // Picking another KPI may be what mends the view, so its error leaves the controls up.
      return null;
    } catch (wrongArgument) {
      return wrongArgument as Error;
    }
  }

  get emptyMessage(): string | false {
    return this.choices.length === 0 && this.words.empty;
  }

  @cached private get playLevel(): string | false | undefined {
    const dict = this.view.dict ?? {};
    const isOrdered = (members: readonly string[] = []): boolean =>
      members.length > 1 && members.every((member) => /^-?\d/.test(member));
    const { levels = Object.keys(dict), play } = this.args;
    return play ?? levels.find((level) => isOrdered(dict[level]));
  }

  @cached private get levels(): Choice[] {
    const { dict, coordinates } = this.view;
    if (!dict) return [];
    return (this.args.levels ?? Object.keys(dict)).map((name) => ({
      name,
      label: this.nameOf(name, levelName(this.host, name)),
      members: dict[name] ?? [],
      member: coordinates?.[name]?.toString(),
      isPlayable: name === this.playLevel,
    }));
  }

  @cached get choices(): Choice[] {
    const { dict, kpi, dataProperty, properties } = this.view;
    const plain = this.args.properties ?? (dict ? [] : properties);
    if (plain.length === 0) return this.levels;
    const members = dict ? [dataProperty!, ...plain] : plain;
    const property = {
      name: PROPERTY,
      label: this.words.value,
      members,
      member: members.find((name) => name === kpi?.property),
      isPlayable: false,
    };
    return [property, ...this.levels];
  }

  get data(): KpiPickerData {
    const { levels, pick, togglePlay, pickSince } = this;
    return {
      levels,
      pick,
      togglePlay,
      pickSince,
      isPlaying: this.playing.isRunning,
    };
  }

  get since(): Choice | undefined {
    const { changeSince } = this.args;
    const { dict, kpi, coordinates } = this.view;
    const name = changeSince === true ? this.playLevel : changeSince;
    if (!name || !coordinates) return undefined;
    const member = kpi?.delta?.from?.toString();
    return {
      name,
      label: this.words.changeSince,
      members: dict?.[name] ?? [],
      member,
      isPlayable: false,
    };
  }

  pickSince = (from?: string): void => {
    const { kpi } = this.view;
    const delta = from
      ? { levelName: this.since!.name, from, mode: kpi?.delta?.mode }
      : undefined;
    this.args.host.pickKpi({ ...kpi!, delta });
  };

  chooseSince = ({ target }: Event): void =>
    this.pickSince((target as HTMLSelectElement).value);

  // Each step waits for the view to paint the last one, so a slow machine plays slower
  // and never falls behind.
  playing = dropTask(async () => {
    for (let isFirst = true; ; isFirst = false) {
      const level = this.levels.find((choice) => choice.isPlayable);
      if (!level) return;
      const { name, members, member } = level;
      const next = (members.indexOf(member!) + 1) % members.length;
      const evenPace = Math.max(100, WHOLE_PLAY_MS / members.length);
      const { loop, interval = Math.min(evenPace, 1000) } = this.args;
      if (next === 0 && !loop && !isFirst) return;

      this.pick(name, members[next]!);
      const shownUntil = performance.now() + interval;
      await this.view.settled();
      // No frames come to a hidden tab, so playing rests there.
      await new Promise(requestAnimationFrame);
      await rawTimeout(shownUntil - performance.now());
    }
  });

  togglePlay = (): void => {
    if (this.playing.isRunning) void this.playing.cancelAll();
    else this.playing.perform().catch(this.reportUnlessShown);
  };

  /** A failure of the view ends the playing too, but the view shows that one. */
  private reportUnlessShown = (error: Error): void => {
    const isShown =
      error.message === this.view.error?.message ||
      error.name === 'ViewDestroyedError';
    if (!isShown && !didCancel(error)) reportError(error);
  };

  pick = (level: string, member: string): void => {
    const isPlain = level === PROPERTY && member !== this.view.dataProperty;
    this.args.host.pickKpi(
      isPlain ? { property: member } : movedKpi(this.view, level, member),
    );
  };

  choose = (choice: Choice, event: Event): void => {
    const { value, type } = event.target as HTMLInputElement;
    if (choice.isPlayable) void this.playing.cancelAll();
    this.pick(choice.name, type === 'range' ? choice.members[+value]! : value);
  };

  labelOf = (level: string, member?: string): string => {
    if (member === undefined) return this.words.choose;
    return level === PROPERTY
      ? this.nameOf(member)
      : memberName(this.host, level, member);
  };

  private nameOf(name: string, fallback = name): string {
    const label = this.args.labels?.[name] ?? this.view.measures[name]?.label;
    return typeof label === 'string'
      ? label
      : (givenName(this.host, name) ?? fallback);
  }

  <template>
    <Frame @widget={{this}} class="vdv-picker" ...attributes>
      {{#if (has-block)}}
        {{yield this.data}}
      {{else}}
        <div class="vdv-levels">
          {{#each this.choices key="name" as |choice|}}
            <div class="vdv-level {{if choice.isPlayable 'vdv-playable'}}">
              {{#if (isSlider choice)}}
                {{#let (this.labelOf choice.name choice.member) as |member|}}
                  <label>
                    <span class="vdv-label">{{choice.label}}</span>
                    <b aria-hidden="true">{{member}}</b>
                    <input
                      type="range"
                      max={{lastOf choice}}
                      value={{indexOf choice}}
                      aria-valuetext={{member}}
                      {{on "input" (fn this.choose choice)}}
                    />
                  </label>
                {{/let}}
              {{else}}
                <label>
                  <span class="vdv-label">{{choice.label}}</span>
                  <select {{on "change" (fn this.choose choice)}}>
                    {{#if (isChosen choice)}}
                      <option value="" selected disabled>
                        {{this.words.choose}}
                      </option>
                    {{/if}}
                    {{#each choice.members as |member|}}
                      <option
                        value={{member}}
                        selected={{isChosen choice member}}
                      >{{this.labelOf choice.name member}}</option>
                    {{/each}}
                  </select>
                </label>
              {{/if}}
              {{#if choice.isPlayable}}
                <button
                  type="button"
                  class="vdv-play {{if this.playing.isRunning 'vdv-playing'}}"
                  aria-label={{if
                    this.playing.isRunning
                    this.words.pause
                    this.words.play
                  }}
                  {{on "click" this.togglePlay}}
                ></button>
              {{/if}}
            </div>
          {{/each}}
          {{#let this.since as |since|}}
            {{#if since}}
              <div class="vdv-level vdv-since">
                <label>
                  <span class="vdv-label">{{since.label}}</span>
                  <select {{on "change" this.chooseSince}}>
                    <option
                      value=""
                      selected={{isChosen since}}
                    >{{this.words.none}}</option>
                    {{#each since.members as |member|}}
                      <option
                        value={{member}}
                        selected={{isChosen since member}}
                      >{{this.labelOf since.name member}}</option>
                    {{/each}}
                  </select>
                </label>
              </div>
            {{/if}}
          {{/let}}
        </div>
      {{/if}}
    </Frame>
  </template>
}
