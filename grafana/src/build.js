// Writes ../dashboards. With --check, fails if what is there differs from what would be written.
import { readFileSync, writeFileSync } from "node:fs";
import { desk } from "./desk.js";
import { modelHealth } from "./model-health.js";
import { operations } from "./operations.js";

for (const [name, builder] of Object.entries({ desk, "model-health": modelHealth, operations })) {
  const dashboard = builder.build();
  dashboard.panels?.forEach((panel, index) => (panel.id = index + 1));
  // The SDK's default folds links and annotation switches away into a menu.
  [...(dashboard.links ?? []), ...(dashboard.annotations?.list ?? [])].forEach((control) => delete control.placement);
  const file = new URL(`../dashboards/${name}.json`, import.meta.url);
  const json = `${JSON.stringify(dashboard, null, 2)}\n`;
  if (!process.argv.includes("--check")) {
    writeFileSync(file, json);
  } else if (readFileSync(file, "utf8") !== json) {
    console.error(`grafana/dashboards/${name}.json is not what its source gives. Run "npm run build" in grafana/.`);
    process.exitCode = 1;
  }
}
