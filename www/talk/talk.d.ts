/** The words of a part are markup, which the page has already made safe. */
interface TalkPart {
  /** Its name in links, which is plain text. */
  name: string;
  kind: "question" | "answer" | "try" | "summary" | "screen" | "challenge";
  headline: string;
  text: string;
  prompt: string;
  notes: string;
}

interface TalkStep {
  title: string;
  finding: string;
  /** Each choice as markup, and whether it is right. */
  choices: [string, boolean][];
  parts: TalkPart[];
}

interface TalkCourse {
  kind: "lesson" | "talk" | "shelf" | "challenges";
  /** The line that a talk ends on, if it has one. */
  closing: string;
  title: string;
  /** A talk's name, which is empty if the link lists its steps. A lesson has none. */
  talk?: string;
  steps: string[];
}

/** A step's name and a part's. A talk's `title` and `findings` have no step. */
type TalkPlace = [step: string | undefined, part: string];

/** Written by `crates/web/src/views/lesson/tools.rs`. */
interface TalkOutline {
  courses: TalkCourse[];
  /** Those that have arrived. */
  steps: [string, TalkStep][];
  course: TalkCourse;
  screen: TalkPlace;
  next?: TalkPlace;
  /** What follows `#` in a link to the screen. */
  link: string;
  /** The text of `lesson/words.txt`. */
  glossary: string;
}

/** A frame that holds a copy of the page. */
interface TalkMirror {
  /** Brings the copy up to date. */
  follow(): void;
  /** Makes a copy to keep, with every animation at its end. */
  freeze(): Promise<void>;
}

interface TalkTools {
  /** Set by a button that leads to the print layout, which then opens the browser's dialog. */
  wantsPrintDialog?: boolean;
  mirror(frame: HTMLIFrameElement): Promise<TalkMirror>;
  /** Unset until the lesson has been opened. */
  outline?: TalkOutline;
  /** The page calls this with each screen, and whenever a file arrives. */
  follow(outline: TalkOutline): void;
  onOutline(listener: (outline: TalkOutline) => void): void;
  showCode(link: string, drawing: string): void;
  step(name: string | undefined): TalkStep | undefined;
  part(place: TalkPlace): TalkPart | undefined;
  /** A choice's letter. */
  letter(index: number): string;
  /** The right choice of a step, as markup. */
  answer(step: TalkStep | undefined): string;
  /** An element that the markup is known to hold. */
  find(selector: string, within?: ParentNode): HTMLElement;
  create(tag: string, ...contents: (string | Node)[]): HTMLElement;
}

interface Twinveil {
  talk: TalkTools;
  /**
   * Lays the open lesson or talk out for print, and ends when the address has moved on.
   * `stage` puts one of its `screens` on the stage, at rest.
   */
  printTalk(layout: string, screens: number, stage: (screen: number) => Projector): Promise<void>;
}
