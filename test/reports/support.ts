import { parseXml } from '@rgrove/parse-xml';

/** Every element of that name. The parser is strict, so it also shows that the XML is well formed. */
export function elementsOf(xml, name) {
  const walk = (node) => [...(node.name === name ? [node] : []), ...(node.children ?? []).flatMap(walk)];
  return walk(parseXml(xml));
}
