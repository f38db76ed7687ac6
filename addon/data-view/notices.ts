import type { Diagnostic } from '../model/types';

/** More than anyone will read, and a bound for code that makes up new keys as it goes. */
const MAX_NOTICES = 50;

/** Diagnostics about what the app has passed. Each is also warned of once on the console. */
export class Notices {
  private readonly bySubject = new Map<string, Diagnostic[]>();
  private readonly warned = new Set<string>();

  get diagnostics(): Diagnostic[] {
    const all = [...this.bySubject.values()].flat();
    return [...new Map(all.map((one) => [one.message, one])).values()];
  }

  /** Replaces the notices about something that can be set again, such as the KPI. */
  set(subject: string, found: Diagnostic[]): void {
    if (found.length === 0) return void this.bySubject.delete(subject);
    this.bySubject.set(subject, found.slice(0, MAX_NOTICES));
    this.warn(found);
  }

  /** Call this before checking an argument too, since a misspelt key may be why it is refused. */
  warn(found: Diagnostic[]): void {
    for (const { message } of found) {
      if (this.warned.has(message) || this.warned.size >= MAX_NOTICES) continue;
      this.warned.add(message);
      console.warn(message);
    }
  }

  /** Adds notices that stay for as long as the view does. */
  add(found: Diagnostic[]): void {
    for (const one of found)
      if (this.bySubject.size < MAX_NOTICES) this.set(one.message, [one]);
  }
}
