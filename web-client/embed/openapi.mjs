import { readFileSync } from "node:fs";

const SHARED = /"(?:protocol\.schema\.json)?#\/\$defs\/(\w+)"/g;

/**
 * The OpenAPI file, with a copy of each definition that it takes from the protocol's schema.
 * Many tools are given only its text, and cannot follow a reference to another file.
 * @param {string} folder
 */
export function selfContainedOpenApi(folder) {
  const { $defs } = JSON.parse(readFileSync(`${folder}/protocol.schema.json`, "utf8"));
  /** @type {Set<string>} */
  const wanted = new Set();
  /** @param {string} text */
  const parseWithLocalReferences = (text) =>
    JSON.parse(
      text.replace(SHARED, (_, name) => {
        wanted.add(name);
        return `"#/components/schemas/${name}"`;
      }),
    );

  const api = parseWithLocalReferences(readFileSync(`${folder}/openapi.json`, "utf8"));
  const { schemas } = api.components;
  // The set grows meanwhile, by what these definitions refer to.
  for (const name of wanted) {
    if (name in schemas || !(name in $defs)) {
      throw new Error(`"${name}" must be defined in protocol.schema.json, and only there`);
    }
    schemas[name] = parseWithLocalReferences(JSON.stringify($defs[name]));
  }
  return `${JSON.stringify(api, null, 2)}\n`;
}
