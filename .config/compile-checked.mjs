import binaryen from "assemblyscript/binaryen";
import { compileKernel } from "./compile-kernel.mjs";

const BOUNDS = "src/kernel/assembly/bounds";
const FEATURES = [
  "SIMD128",
  "Atomics",
  "BulkMemory",
  "BulkMemoryOpt",
  "SignExt",
  "NontrappingFPToInt",
];
/** Functions of up to this many instructions are inlined, which is enough for every check. */
const CHECK_SIZE = 40;
/** A load or store in Binaryen's text format, up to its operands: `(v128.load32_splat offset=4`. */
const ACCESS = /\((\w+)\.(load|store)(\d*)(?:x(\d+))?(\w*)( offset=\d+)?(?: align=\d+)?(?: \d+)?/g;
const UNCHECKABLE = /\((?:memory\.(?:copy|fill|init)|\w+\.atomic\S+)/;

/** A function that checks the address, and then does what the matched instruction does. */
function checkedAccess(name, [instruction, type, verb, bits, lanes, suffix, offset]) {
  const bytes = ((bits || type.slice(1)) * (lanes ?? 1)) / 8;
  const takesValue = verb === "store" || suffix === "_lane";
  return `(func ${name} (param i32 ${takesValue ? type : ""}) (result ${verb === "load" ? type : ""})
    (call $${BOUNDS}/checkAccess
      (local.get 0) (i32.const ${offset?.split("=")[1] ?? 0}) (i32.const ${bytes}))
    ${instruction} (local.get 0) ${takesValue ? "(local.get 1)" : ""}))`;
}

/** Turns each load and store in a module's text, but those of the checks, into a checked one. */
function withCheckedAccesses(text) {
  const added = new Map();
  const callFor = (...match) => {
    const name = `$checked:${match[0].slice(1).replaceAll(" ", ":")}`;
    added.set(name, checkedAccess(name, match));
    return `(call ${name}`;
  };
  const [head, ...functions] = text.split(/^(?= \(func )/m);
  const rewritten = functions.map((source) => {
    if (source.startsWith(` (func $${BOUNDS}/`)) return source;
    const [unknown] = source.match(UNCHECKABLE) ?? [];
    if (unknown) throw new Error(`Cannot check ${unknown}) in${source.split("\n")[0]}`);
    return source.replace(ACCESS, callFor);
  });
  return [head, ...added.values(), ...rewritten].join("\n");
}

/** A binary that traps on any access outside the arrays of its arena. */
export async function compileChecked(entry) {
  // Without --noAssert, vectors check their indices. Without -O, no check is inlined yet.
  const { binary } = await compileKernel([entry, `${BOUNDS}.ts`, "--debug"]);
  const plain = binaryen.readBinary(binary);
  const checked = binaryen.parseText(withCheckedAccesses(plain.emitText()));
  checked.setFeatures(FEATURES.reduce((all, name) => all | binaryen.Features[name], 0));
  // Keeps the functions' names, for the stack of a trap.
  binaryen.setDebugInfo(true);
  binaryen.setOptimizeLevel(3);
  binaryen.setShrinkLevel(0);
  binaryen.setAlwaysInlineMaxSize(CHECK_SIZE);
  checked.optimize();
  if (!checked.validate()) throw new Error("The checked kernel is not valid WebAssembly.");
  return checked.emitBinary();
}
