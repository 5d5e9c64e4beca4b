import { integerRule, numberRule, type Rule } from "../support/checks";
import { badValue, type QuboError } from "../support/errors";
import { MOST_SAMPLES } from "./answers";
import { machineFault } from "./faults";
import type { IsingAnswer } from "./ising-machine";
import type { Secrets } from "./secrets";

/** What dimod's `SampleSet.to_serializable` writes, or `{ error }`. None of it is checked yet. */
export interface Reply {
  error?: unknown;
  retryable?: unknown;
  variable_labels?: unknown;
  variable_type?: unknown;
  sample_packed?: unknown;
  sample_data?: { data?: unknown };
  info?: { id?: unknown; device_time_ms?: unknown; timing?: { qpu_access_time?: unknown } };
}

const WORD_BITS = 32;
const WORD = integerRule(0, 2 ** WORD_BITS - 1);
const SPIN = oneOf("-1 or +1", [-1, 1]);
const BIT = oneOf("0 or 1", [0, 1, false, true]);
const VARIABLE_TYPE = oneOf('"SPIN" or "BINARY"', ["SPIN", "BINARY"]);
const PACKED = oneOf("true or false", [true, false]);

function oneOf(expected: string, values: readonly unknown[]): Rule {
  return { expected, accepts: (value: unknown): boolean => values.includes(value) };
}

/** The object in `text`, or nothing if it is not the JSON of one. */
export function parseReply(text: string): Reply | undefined {
  try {
    const json: unknown = JSON.parse(text);
    return typeof json === "object" && json !== null ? json : undefined;
  } catch {
    return undefined;
  }
}

export function replyTooLong(maxBytes: number): QuboError {
  return machineFault(`The reply is too long; expected at most ${maxBytes} bytes (maxReplyBytes).`);
}

/** Turns dimod's sample sets into answers, and anything else into errors that hold no token. */
export class ReplyReader {
  readonly #secrets: Secrets;

  constructor(secrets: Secrets) {
    this.#secrets = secrets;
  }

  /** The answer to a problem with the labels 0 to `size` − 1. */
  read(text: string, size: number): IsingAnswer {
    const reply = parseReply(text);
    if (reply?.sample_data) {
      return { samples: this.#samples(reply, size), ...this.#deviceTime(reply) };
    }
    if (reply?.error) {
      const { error, retryable } = reply;
      const said = this.#secrets.quote(typeof error === "string" ? error : JSON.stringify(error));
      throw machineFault(`The sampler reports ${said}; expected samples.`, {
        retryable: retryable === true,
      });
    }
    throw machineFault(
      `The reply is ${this.#secrets.quote(text)}; expected the JSON of a dimod SampleSet.`,
    );
  }

  #samples(reply: Reply, size: number): Int8Array[] {
    const { variable_type: type, sample_packed: isPacked = true } = reply;
    this.#check("variable_type", type, VARIABLE_TYPE);
    this.#check("sample_packed", isPacked, PACKED);
    const labels = this.#labels(reply.variable_labels, size);
    const width = isPacked ? Math.ceil(size / WORD_BITS) : size;
    const cell = isPacked ? WORD : type === "SPIN" ? SPIN : BIT;
    return this.#array("sample_data.data", reply.sample_data?.data, 1, MOST_SAMPLES).map(
      (found, k) => {
        const row = this.#array(`sample_data.data[${k}]`, found, width) as number[];
        const bad = row.findIndex((value) => !cell.accepts(value));
        if (bad >= 0) this.#check(`sample_data.data[${k}][${bad}]`, row[bad], cell);
        const spins = new Int8Array(size);
        labels.forEach((label, column) => {
          const value = isPacked ? bitAt(row, column) : row[column];
          spins[label] = value > 0 ? 1 : -1;
        });
        return spins;
      },
    );
  }

  /** The variable in each column. A sampler may give them in any order. */
  #labels(found: unknown, size: number): number[] {
    const labels = this.#array("variable_labels", found, size);
    const missing = new Set<unknown>(labels.keys());
    const unseen: Rule = {
      expected: `each of the labels 0 to ${size - 1} once`,
      accepts: (label: unknown): boolean => missing.delete(label),
    };
    for (const [k, label] of labels.entries()) this.#check(`variable_labels[${k}]`, label, unseen);
    return labels as number[];
  }

  #deviceTime({ info }: Reply): Pick<IsingAnswer, "deviceTimeMs"> {
    const microseconds = info?.timing?.qpu_access_time;
    const time =
      info?.device_time_ms ?? (typeof microseconds === "number" ? microseconds / 1000 : undefined);
    if (time === undefined) return {};
    this.#check("device time", time, numberRule(0));
    return { deviceTimeMs: time as number };
  }

  #array(where: string, value: unknown, least: number, most: number = least): unknown[] {
    this.#check(where, value, {
      expected: `an array of length ${least === most ? least : `${least} to ${most}`}`,
      accepts: (): boolean => Array.isArray(value) && value.length >= least && value.length <= most,
    });
    return value as unknown[];
  }

  #check(where: string, value: unknown, rule: Rule): void {
    if (rule.accepts(value)) return;
    const found = typeof value === "string" ? this.#secrets.hide(value) : value;
    throw badValue("MACHINE_FAILED", `The reply's ${where}`, found, rule.expected);
  }
}

/** dimod packs a row into 32-bit words, lowest bit first. */
function bitAt(words: readonly number[], column: number): number {
  return (words[Math.floor(column / WORD_BITS)] >>> (column % WORD_BITS)) & 1;
}
