// Checks the AsyncAPI document, and the JSON Schemas that it refers to, with the reference parser.
import { fileURLToPath } from "node:url";
import { DiagnosticSeverity, fromFile, Parser } from "@asyncapi/parser";

const path = fileURLToPath(new URL("../../docs/schemas/asyncapi.yaml", import.meta.url));
const { document, diagnostics } = await fromFile(new Parser(), path).parse();
const faults = diagnostics.filter(({ severity }) => severity <= DiagnosticSeverity.Warning);
for (const { path, message } of faults) {
  console.error(`docs/schemas/asyncapi.yaml, ${path.join(".")}: ${message}`);
}

process.exitCode = document && faults.length === 0 ? 0 : 1;
