import asc from "assemblyscript/asc";

/** Compiles entry files with options. `program` is the compiler's model of the source. */
export async function compileKernel(args) {
  let binary;
  let program;
  const { error, stderr } = await asc.main(
    [
      ...args,
      ...["--outFile", "kernel.wasm", "--runtime", "stub", "--use", "abort="],
      ...["--enable", "simd,threads", "--importMemory", "--noExportMemory", "--sharedMemory"],
      ...["--initialMemory", "1", "--maximumMemory", "65536"],
    ],
    {
      writeFile: (_name, contents) => {
        binary = contents;
      },
      transforms: [
        {
          afterInitialize(initialized) {
            program = initialized;
          },
        },
      ],
    },
  );
  if (error) throw new Error(`The kernel does not compile:\n${stderr}`);
  return { binary, program };
}
