// Usage: node highs.js OPTIONS_JSON < model.lp
// Prints HiGHS's status, the time that it took, and the variables at 1, as JSON.
const fs = require("fs");

require("highs")().then((highs) => {
  const model = fs.readFileSync(0, "utf8");
  const started = performance.now();
  const result = highs.solve(model, { output_flag: false, ...JSON.parse(process.argv[2]) });
  const seconds = (performance.now() - started) / 1000;
  const ones = Object.values(result.Columns).filter((column) => column.Primal > 0.5);
  const chosen = Number.isFinite(result.ObjectiveValue) ? ones.map((column) => column.Name) : null;
  console.log(JSON.stringify({ status: result.Status, seconds, chosen }));
});
