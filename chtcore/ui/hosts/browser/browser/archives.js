// Reads the build's compressed files, and the archives that archives.py describes.

// Returns a file's content. A download that was cut short fails gzip's own check.
export async function download(address, counted = () => {}) {
  const response = await fetch(address);
  if (!response.ok) throw new Error(`${address} is missing (${response.status})`);
  const count = new TransformStream({ transform: (part, next) => (counted(part.length), next.enqueue(part)) });
  const bytes = new Uint8Array(await new Response(response.body.pipeThrough(count)).arrayBuffer());
  // Some hosts have the browser unpack a .gz file. Anything else that is not gzip, such as a login page, fails below.
  if (bytes[0] !== 0x1f && response.headers.has("Content-Encoding") && bytes[0] !== "<".charCodeAt()) return bytes;
  const unpacked = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"));
  return new Uint8Array(await new Response(unpacked).arrayBuffer());
}

export const asJson = (bytes) => JSON.parse(new TextDecoder().decode(bytes));

export function* filesIn(archive) {
  let start = archive.indexOf(10) + 1;
  for (const [path, size] of asJson(archive.subarray(0, start))) yield [path, archive.subarray(start, (start += size))];
  if (start !== archive.length) throw new Error("An archive is damaged");
}

export const asArchive = (files) =>
  new Blob([JSON.stringify(files.map(([path, content]) => [path, content.length])), "\n", ...files.map(([, content]) => content)]);
