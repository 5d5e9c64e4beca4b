import { digestOfText } from "../../support/digest";
import { badValue, QuboError } from "../../support/errors";
import { plainCopy } from "../../support/plain-copy";
import { type Packed, pack, packBits, unpack, unpackBits } from "./packing";

const FORMAT = "icd2s-checkpoint";
const VERSION = 1;
/**
 * Raise this in a release that changes what a strategy saves, a task's fields, presolve, or the
 * methods that a problem gets. The search of another revision is not read: such a run goes on from
 * its solutions instead.
 */
const SEARCH_REVISION = 8;

/**
 * A run between two epochs, as plain JSON. Store it whole, and give it to `resume`. It has more
 * fields than these, which are the library's own.
 */
export interface Checkpoint {
  /** Says what the data is. */
  readonly format: "icd2s-checkpoint";
  /** Every later release reads every earlier version. */
  readonly version: number;
  /** A hash of the problem's coefficients. */
  readonly fingerprint: string;
  /** The epochs done. */
  readonly epochs: number;
  /** The best energy so far, in the user's own terms. */
  readonly energy: number;
}

/** What a checkpoint holds. */
export interface SavedRun {
  readonly fingerprint: string;
  readonly epochs: number;
  readonly energy: number;
  /** The options that shape the search. */
  readonly settings: Readonly<Record<string, unknown>>;
  readonly stats: object;
  /** The best solutions, in the problem's own variables. */
  readonly solutions: readonly Uint8Array[];
  /** All else that an exact continuation needs. Absent if another revision saved it. */
  readonly search?: unknown;
}

interface Stored extends Checkpoint, Pick<SavedRun, "settings" | "stats"> {
  readonly solutions: string[];
  readonly searchRevision: number;
  readonly search: Packed;
  readonly checksum: string;
}

export function toCheckpoint({ solutions, search, ...rest }: SavedRun): Checkpoint {
  const body: Omit<Stored, "checksum"> = {
    format: FORMAT,
    version: VERSION,
    ...plainCopy(rest),
    solutions: solutions.map(packBits),
    searchRevision: SEARCH_REVISION,
    search: pack(search),
  };
  const stored: Stored = { ...body, checksum: checksumOf(body) };
  return stored;
}

/** What `fromCheckpoint` has made. The command line looks into one before it resumes from it. */
const decoded: WeakSet<object> = new WeakSet();

/** Refuses anything but a whole checkpoint that this release can read. It decodes none twice. */
export function fromCheckpoint(where: string, checkpoint: Checkpoint): Checkpoint & SavedRun {
  if (decoded.has(checkpoint)) return checkpoint as Checkpoint & SavedRun;
  if (checkpoint?.format !== FORMAT) {
    throw badValue(
      "INVALID_CHECKPOINT",
      where,
      checkpoint,
      `a checkpoint, whose format is "${FORMAT}"`,
    );
  }
  const { checksum, ...body } = checkpoint as Stored;
  if (body.version !== VERSION) {
    const advice = body.version > VERSION ? ". A newer icd2s wrote it, so upgrade to read it" : "";
    throw badValue("INVALID_CHECKPOINT", `${where}.version`, body.version, `${VERSION}${advice}`);
  }
  if (checksum !== checksumOf(body)) {
    throw new QuboError(
      "INVALID_CHECKPOINT",
      `${where} is damaged: its contents have the checksum ${checksumOf(body)}; expected ${checksum}.`,
    );
  }
  const saved = {
    ...plainCopy({ ...body, search: undefined }),
    solutions: body.solutions.map(unpackBits),
    search: body.searchRevision === SEARCH_REVISION ? unpack(body.search) : undefined,
  };
  decoded.add(saved);
  return saved;
}

/** Keys are sorted, as databases and formatters do not keep their order. */
export function checksumOf(body: object): string {
  const sorted = (_: string, value: unknown): unknown =>
    typeof value === "object" && value !== null && !Array.isArray(value)
      ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)))
      : value;
  return digestOfText(JSON.stringify(body, sorted));
}
