// Calls that must not compile, beside ones that must. bindings.test.ts type-checks this file.
import { addressOf } from "../../src/kernel/address";
import type { Arena } from "../../src/kernel/arena";
import {
  PROGRAM_LAYOUT,
  type ProgramHandle,
  ROW_ENTRY_LAYOUT,
  type RowRolesHandle,
} from "../../src/kernel/bindings.generated";
import { TreeStatus } from "../../src/kernel/constants";
import { KernelRecord } from "../../src/kernel/record";

declare const arena: Arena;
declare const program: ProgramHandle;
declare const roles: RowRolesHandle;
const { kernel } = arena;

const annealing = kernel.newAnnealing(program, roles);
const tree = kernel.newTree(program);
kernel.workOf(annealing);
kernel.workOf(tree);
// @ts-expect-error: the handles are swapped
kernel.newAnnealing(roles, program);
// @ts-expect-error: a plain number
kernel.newTree(64);
// @ts-expect-error: another subclass of the same base
kernel.advanceWeighting(annealing, 1);
// @ts-expect-error: a tree is no local search
kernel.bestOf(tree);

const words = addressOf(arena.allocate<Uint32Array>(Uint32Array, 1));
const states = addressOf(arena.allocate<Uint8Array>(Uint8Array, 16));
kernel.packReplicas(words, states, 1);
arena.doubles(kernel.bestOf(annealing), 1);
// @ts-expect-error: the arrays are swapped
kernel.packReplicas(states, words, 1);
// @ts-expect-error: these are not doubles
arena.doubles(words, 1);
// @ts-expect-error: a handle is no array
arena.doubles(tree, 1);
// @ts-expect-error: another enum
kernel.negate(TreeStatus.found, states, 16);

const entry = KernelRecord.allocate(arena, ROW_ENTRY_LAYOUT);
entry.write({ state: 0, weight: 1 });
// @ts-expect-error: a field is left out
entry.write({ state: 0 });
// @ts-expect-error: no such field
entry.get("size");
// @ts-expect-error: another class's layout
new KernelRecord(arena, PROGRAM_LAYOUT, roles);
