// Compares the built declarations with the reports in docs/api-reports/, so that no change to
// the public API goes unseen. With --write, it brings the reports up to date instead.
import { mkdirSync } from "node:fs";
import { resolve } from "node:path";
import { Extractor, ExtractorConfig } from "@microsoft/api-extractor";
import { LIBRARY_ENTRIES } from "./entries.mjs";

const REPORTS = "docs/api-reports";
const shouldWrite = process.argv.includes("--write");

function configFor(name) {
  const compilerOptions = {
    strict: true,
    skipLibCheck: true,
    target: "ES2022",
    module: "NodeNext",
    lib: ["ES2023", "DOM"],
    types: ["node"],
  };
  return ExtractorConfig.prepare({
    packageJsonFullPath: resolve("package.json"),
    configObject: {
      projectFolder: resolve("."),
      mainEntryPointFilePath: `dist/${name}.d.ts`,
      newlineKind: "lf",
      compiler: { overrideTsconfig: { compilerOptions, files: [`dist/${name}.d.ts`] } },
      apiReport: {
        enabled: true,
        reportFileName: name,
        reportFolder: REPORTS,
        reportTempFolder: ".cache/api-reports",
      },
      messages: {
        compilerMessageReporting: { default: { logLevel: "error" } },
        // TypeDoc checks the comments, and that every type in a signature is exported.
        extractorMessageReporting: { default: { logLevel: "none" } },
        tsdocMessageReporting: { default: { logLevel: "none" } },
      },
    },
  });
}

mkdirSync(REPORTS, { recursive: true });
const stale = Object.keys(LIBRARY_ENTRIES).filter(
  (name) =>
    !Extractor.invoke(configFor(name), {
      localBuild: shouldWrite,
      printApiReportDiff: !shouldWrite,
    }).succeeded,
);
if (stale.length > 0) {
  console.error(
    `The API of ${stale.join(", ")} differs from its report. If that is meant, run: npm run api:update`,
  );
  process.exitCode = 1;
}
