import ts from "typescript";
import { describe, expect, it } from "vitest";
import { Arena } from "../../src/kernel/arena";
import { ROW_HEADER_LAYOUT, WALK_LAYOUT } from "../../src/kernel/bindings.generated";
import { kernelModule } from "../../src/kernel/module";
import { KernelRecord } from "../../src/kernel/record";

describe("the kernel's bindings", () => {
  it("make a wrong handle, array or field a compile error", () => {
    const { config } = ts.readConfigFile("tsconfig.json", ts.sys.readFile);
    const { options } = ts.convertCompilerOptionsFromJson(config.compilerOptions, ".");
    const program = ts.createProgram(["test/kernel/misuses.ts"], { ...options, types: [] });
    const errors = ts
      .getPreEmitDiagnostics(program)
      .map((error) => ts.formatDiagnostic(error, ts.createCompilerHost(options)));
    expect(errors).toEqual([]);
  });

  it.each([
    ["a walk", WALK_LAYOUT],
    ["a row's header", ROW_HEADER_LAYOUT],
  ])("keep every field of %s apart, at its full range", (_, layout) => {
    const extremes = {
      i32: (k) => k - 2 ** 31,
      u32: (k) => 2 ** 32 - 1 - k,
      u64: (k) => 2n ** 64n - 1n - BigInt(k),
      f32: (k) => k + 0.5,
      f64: (k) => k + 0.1,
    };
    const values = Object.entries(layout.fields).map(([name, { storage }], k) => [
      name,
      extremes[storage](k),
    ]);
    const arena = Arena.borrow(kernelModule(), 0);
    const written = KernelRecord.allocate(arena, layout);
    written.write(Object.fromEntries(values));
    const read = new KernelRecord(arena, layout, written.handle);
    expect(values.map(([name]) => [name, read.get(name)])).toEqual(values);
  });
});
