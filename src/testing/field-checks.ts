import { IsingModel } from "../problem/ising-model";
import {
  agreement,
  agreementAt,
  GUESSING,
  gather,
  type Round,
  shareRight,
  singleReads,
  type Trial,
} from "./evidence";
import type { CheckFailure, MachineTester } from "./machine-tester";

/** Strong enough for a sampler at a fixed temperature, and within every known device's range. */
const FIELD = 4;
/** From this many spins, noise hardly ever mirrors a whole answer. */
const MIRROR_SHOWS_FROM = 6;
/** If half the reads are mirrored, the votes agree less than this, either way. */
const MOST_AGREEMENT_IF_MIRRORED = 0.45;

/** Checks that each spin follows its own field. */
export async function checkFields(tester: MachineTester, size: number): Promise<void> {
  // The first rounds spell out each spin's number in binary, so that no two can change places unseen.
  const leastRounds = Math.ceil(Math.log2(size + 2));
  const trial = (round: number): Trial =>
    fieldTrial(
      round < leastRounds
        ? Int8Array.from({ length: size }, (_, i) => (((i + 1) >> round) & 1 ? 1 : -1))
        : tester.randomSpins(size),
    );
  const mistake = diagnose(await gather(tester, { trial, leastRounds }), size);
  if (mistake) tester.fail(mistake.check, mistake.message);
}

/** Checks that calls made at once each get their own answer. */
export async function checkConcurrency(tester: MachineTester, size: number): Promise<void> {
  const atOnce = Math.min(tester.machine.concurrency ?? 1, 16);
  if (atOnce === 1) return;
  const trial = (): Trial => fieldTrial(tester.randomSpins(size));
  const rounds = await gather(tester, { trial, leastRounds: atOnce, atOnce });
  const lanes = Array.from({ length: atOnce }, (_, lane) =>
    rounds.filter((_, k) => k % atOnce === lane),
  );
  const lost = lanes.filter((lane) => agreement(lane) < GUESSING);
  if (lost.length < atOnce / 2) return;
  tester.fail(
    "concurrency",
    `Of ${atOnce} calls at once, ${lost.length} get answers that do not fit their problem; ` +
      "expected each to get its own. Match replies by id, or lower the concurrency.",
  );
}

function fieldTrial(wanted: Int8Array): Trial {
  return { problem: IsingModel.from({ h: Array.from(wanted, (spin) => -FIELD * spin) }), wanted };
}

/** A forgotten spare spin mirrors every other answer. One that is misread mirrors far fewer. */
function isMirroredByChance(rounds: readonly Round[]): boolean {
  if (Math.abs(agreement(rounds)) >= MOST_AGREEMENT_IF_MIRRORED) return false;
  const clear = singleReads(rounds)
    .map((round) => agreement([round]))
    .filter((each) => Math.abs(each) >= 0.5);
  const mirrored = clear.filter((each) => each < 0).length / clear.length;
  return clear.length >= 0.6 * rounds.length && Math.abs(mirrored - 0.5) <= 0.16;
}

function diagnose(rounds: readonly Round[], size: number): CheckFailure | undefined {
  const overall = agreement(rounds);
  if (overall === 1) return undefined;
  const found = `With size ${size} and fields alone, ${shareRight(rounds)} of the spins are right; expected s = -1 where h > 0.`;
  if (size >= MIRROR_SHOWS_FROM && isMirroredByChance(rounds)) {
    return {
      check: "mirrored-spins",
      message: `${found} Some answers are mirrored. If a spare spin carries the fields, multiply the others by it.`,
    };
  }
  if (overall <= -GUESSING) {
    return {
      check: "field-sign",
      message: `${found} The sign of h is reversed or, which comes to the same, the spins are mirrored.`,
    };
  }
  // Four standard deviations, so that noise alone does not single a spin out.
  const margin = 4 / Math.sqrt(rounds.length);
  const places = Array.from({ length: size }, (_, place) => place);
  const strays = places.filter((place) => agreementAt(rounds, place) < GUESSING);
  for (const place of strays) {
    const least = Math.max(0, agreementAt(rounds, place)) + 1.15 * margin;
    const source = places.find((other) => agreementAt(rounds, place, other) > least);
    if (source === undefined) continue;
    return {
      check: "spin-order",
      message:
        `Spin ${place} of the answer follows h[${source}]; expected h[${place}]. The spins are ` +
        "reordered: read them by label, not by position.",
    };
  }
  if (overall < GUESSING) {
    return {
      check: "fields-ignored",
      message: `${found} The fields are ignored, or drowned in noise. If the device has none, use limitPrecision with fields: false.`,
    };
  }
  const deaf = strays.find((place) => agreementAt(rounds, place) < overall - margin);
  if (deaf === undefined) return undefined;
  return {
    check: "fields-ignored",
    message: `Spin ${deaf} of ${size} does not follow h[${deaf}]; expected it to. Its field is ignored, or it is stuck.`,
  };
}
