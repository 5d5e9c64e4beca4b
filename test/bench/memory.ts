// The peak memory of a process that builds p7000.3 from an entry iterator and solves it:
//   npm run bench -- memory
import { PAPER_INSTANCES, palubeckis } from "../../examples/support/palubeckis";
import { solveQubo } from "../../src";

const { bestKnown, ...recipe } = PAPER_INSTANCES["p7000.3"];

function reportPeak(stage) {
  const megabytes = Math.round((process.resourceUsage().maxRSS * 1024) / 1e6);
  console.log(`${String(megabytes).padStart(5)} MB peak ${stage}`);
}

reportPeak("at the start");
const matrix = palubeckis(recipe);
reportPeak("after building p7000.3");
// Later calls show whether memory comes back.
for (const strategy of ["auto", "paper", "auto"]) {
  const { energy, stats } = await solveQubo(matrix, { strategy, sense: "max", timeLimitMs: 3000 });
  reportPeak(`after "${strategy}" on ${stats.threads} thread(s), gap ${bestKnown - energy}`);
}
