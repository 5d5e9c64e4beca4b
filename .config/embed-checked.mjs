// Compiles the kernel for `npm run test:checked`. It goes to .cache/, so that no build picks it up.
import { mkdir, writeFile } from "node:fs/promises";
import { compileChecked } from "./compile-checked.mjs";

await mkdir(".cache", { recursive: true });
await writeFile(".cache/checked-kernel.wasm", await compileChecked("src/kernel/assembly/index.ts"));
