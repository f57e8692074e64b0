/** The words of a part are markup, which the page has already made safe. */
interface TalkPart {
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
  /** The text of `lesson/words.txt`. */
  glossary: string;
}

interface TalkTools {
  /** The sections of a step, in order. */
  PARTS: string[];
  /** Unset until the lesson has been opened. */
  outline?: TalkOutline;
  /** The page calls this with each screen, and whenever a file arrives. */
  follow(outline: TalkOutline): void;
  onOutline(listener: (outline: TalkOutline) => void): void;
  showCode(link: string, drawing: string): void;
  step(name: string | undefined): TalkStep | undefined;
  /** The right choice of a step, as markup. */
  answer(step: TalkStep | undefined): string;
  /** An element that the markup is known to hold. */
  find(selector: string, within?: ParentNode): HTMLElement;
  create(tag: string, ...contents: (string | Node)[]): HTMLElement;
}

interface Twinveil {
  talk: TalkTools;
}
