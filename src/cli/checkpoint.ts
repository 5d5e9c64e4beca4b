import { stat } from "node:fs/promises";
import type { Command } from "commander";
import { parseJson } from "../formats/text/json";
import { readText } from "../formats/text/whole-text";
import { writeFileAtomically } from "../node/files";
import { type Checkpoint, fromCheckpoint } from "../solve/checkpoint/checkpoint";
import type { CheckpointOptions } from "../solve/checkpoint/options";
import { badValue, isQuboError, messageOf, QuboError } from "../support/errors";
import { readInput, STANDARD_STREAM } from "./input";
import { type Terminal, warn } from "./terminal";

export interface CheckpointFlags {
  checkpoint?: string;
  resume?: boolean;
}

/** The options that the library may find at odds with a checkpoint, in the command's words. */
const OPTION_NAMES: Readonly<Record<string, string>> = {
  "resume.fingerprint": "The checkpoint's fingerprint",
  sense: "The sense",
  seed: "--seed",
  strategy: "--strategy",
  keep: "--keep",
  tenure: "--tenure",
  penalty: "--penalty",
  tolerance: "--tolerance",
  populationSize: "--population",
};

export function addCheckpointFlags(command: Command): Command {
  return command
    .optionsGroup("Checkpoints:")
    .option("--checkpoint <file>", "save the run there every few seconds")
    .option("--resume", "go on from that file, or start afresh if there is none yet");
}

/** The file in which a run is saved. It is written beside the search, one state after another. */
export class CheckpointFile {
  /** Settles when every state so far has been dealt with. */
  written: Promise<void> = Promise.resolve();

  readonly #terminal: Terminal;
  readonly #path: string;
  readonly #saved: Checkpoint | undefined;
  #isOurs: boolean;
  #newest: Checkpoint | undefined;
  #isFailing: boolean = false;

  static async open(
    terminal: Terminal,
    { checkpoint: path, resume }: CheckpointFlags,
  ): Promise<CheckpointFile | undefined> {
    if (path === undefined) {
      if (!resume) return undefined;
      throw new QuboError("INVALID_OPTION", "--resume is alone; expected --checkpoint FILE too.");
    }
    const existing = await stat(path).catch(() => undefined);
    if (path === STANDARD_STREAM || path === "" || existing?.isFile() === false) {
      throw badValue("INVALID_OPTION", "--checkpoint", path, "the name of an ordinary file");
    }
    if (existing && !resume) throw alreadyThere(path);
    // A run can be killed before it first saves, and the same command must then still work.
    if (resume && !existing) warn(terminal, [`${path} does not exist yet, so this is a new run.`]);
    return new CheckpointFile(terminal, path, existing && (await readCheckpoint(terminal, path)));
  }

  private constructor(terminal: Terminal, path: string, saved: Checkpoint | undefined) {
    this.#terminal = terminal;
    this.#path = path;
    this.#saved = saved;
    this.#isOurs = saved !== undefined;
  }

  get options(): CheckpointOptions {
    return { resume: this.#saved, onCheckpoint: (checkpoint) => this.#save(checkpoint) };
  }

  /** The error in the command's words, if it is the library's refusal to resume from this file. */
  explain(error: unknown): QuboError | undefined {
    if (!this.#saved || !isQuboError(error)) return undefined;
    const [, option, rest] = /^options\.([\w.]+)( .*)/s.exec(error.message) ?? [];
    const name = OPTION_NAMES[option];
    if (!name) return undefined;
    return new QuboError(error.code, `${this.#path}: ${name}${rest}`, { cause: error });
  }

  #save(checkpoint: Checkpoint): void {
    this.#newest = checkpoint;
    this.written = this.written.then(async () => {
      if (checkpoint !== this.#newest) return;
      try {
        await this.#write(checkpoint);
        this.#isFailing = false;
      } catch (error) {
        // A full disk is no reason to give up the search.
        if (!this.#isFailing) warn(this.#terminal, [`The run was not saved. ${messageOf(error)}`]);
        this.#isFailing = true;
      }
    });
  }

  async #write(checkpoint: Checkpoint): Promise<void> {
    const path = this.#path;
    // Another run may have taken the name while the problem was loading.
    if (!this.#isOurs && (await stat(path).catch(() => undefined))) throw alreadyThere(path);
    await writeFileAtomically(path, `${JSON.stringify(checkpoint)}\n`);
    this.#isOurs = true;
  }
}

function alreadyThere(path: string): QuboError {
  const message = `${path} exists; expected --resume to go on from it, or a new name for --checkpoint.`;
  return new QuboError("INVALID_OPTION", message);
}

function readCheckpoint(terminal: Terminal, path: string): Promise<Checkpoint> {
  return readInput(terminal, path, async (source) => {
    const json = await readText(source).then(parseJson).catch(refuseAsDamaged);
    const checkpoint = fromCheckpoint("checkpoint", json as Checkpoint);
    if (!checkpoint.search) {
      warn(terminal, [`${path} is of another release, so the search goes on from its solutions.`]);
    }
    return checkpoint;
  });
}

function refuseAsDamaged(cause: unknown): never {
  if (!isQuboError(cause) || cause.code !== "PARSE_ERROR") throw cause;
  const message = `The checkpoint is damaged. ${cause.message}`;
  throw new QuboError("INVALID_CHECKPOINT", message, { cause });
}
