// Writes each manifest as a constant of its Kubernetes API type. tsc then refuses an unknown, missing or mistyped field.
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { parseAllDocuments } from "yaml";

const manifests = new URL("../../deploy/kubernetes/", import.meta.url);
const output = new URL("artifacts/", import.meta.url);
rmSync(output, { recursive: true, force: true });
mkdirSync(output);
for (const file of readdirSync(manifests)) {
  for (const [index, document] of parseAllDocuments(readFileSync(new URL(file, manifests), "utf8")).entries()) {
    if (document.errors.length > 0) {
      throw new Error(`deploy/kubernetes/${file}: ${document.errors[0].message}`);
    }

    const manifest = document.toJS();
    const source = `import type { I${manifest.kind} as Manifest } from "kubernetes-models/${manifest.apiVersion}";
export const manifest: Manifest = ${JSON.stringify(manifest, null, 2)};`;
    writeFileSync(new URL(`${file}.${index}.ts`, output), source);
  }
}
