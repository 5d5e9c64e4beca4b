import asc from "assemblyscript/asc";

/** The binary that the AssemblyScript compiler makes of these entry files and options. */
export async function compileKernel(args) {
  let binary;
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
    },
  );
  if (error) throw new Error(`The kernel does not compile:\n${stderr}`);
  return binary;
}
