// A service worker, which keeps the whole site for use without a network. build.py puts SITE before this.
const ROOT = registration.scope;
const PREFIX = `cht-site ${ROOT} `; // other sites may share this host
const LANG = new URLSearchParams(location.search).get("lang") ?? "en";
const CACHE = `${PREFIX}${SITE.version} ${LANG}`;
const PATIENCE_MS = 3000;

// A build takes over only once all of it is here. It keeps the assets that it shares with the last one.
async function keepAll() {
  const cache = await caches.open(CACHE);
  const isOwn = (path) => (path.match(/\.([\w-]+)\.jsonl\.gz$/)?.[1] ?? LANG) === LANG; // other languages' views are left out
  const left = SITE.files.filter(isOwn).map((path) => ROOT + path);
  const work = async () => {
    for (let address; (address = left.pop()); ) {
      const isAsset = address.startsWith(`${ROOT}assets/`);
      const response = (isAsset && (await caches.match(address))) || (await fetch(address, { cache: isAsset ? "force-cache" : "no-cache" }));
      if (!response.ok) throw new Error(`Cannot keep ${address}`);
      await cache.put(address, response);
    }
  };
  await Promise.all([work(), work(), work()]);
  await skipWaiting();
}

async function forgetOlder() {
  for (const name of await caches.keys()) if (name.startsWith(PREFIX) && name !== CACHE) await caches.delete(name);
  await clients.claim();
}

// A page comes from the network if it can, so a new build shows at once.
async function page(request, path) {
  const kept = await caches.match(ROOT + path, { cacheName: CACHE });
  const fresh = fetch(request, { cache: "no-cache" }).then((response) => (response.status < 500 ? response : Promise.reject()));
  if (!kept) return fresh;
  const { origin, pathname, search } = new URL(request.url);
  const stale = origin + pathname === ROOT + path ? kept : Response.redirect(ROOT + path + search);
  return Promise.race([fresh.catch(() => stale), new Promise((resolve) => setTimeout(resolve, PATIENCE_MS, stale))]);
}

addEventListener("install", (event) => event.waitUntil(keepAll()));
addEventListener("activate", (event) => event.waitUntil(forgetOlder()));
addEventListener("fetch", (event) => {
  const { request } = event;
  const path = request.url.startsWith(ROOT) ? request.url.slice(ROOT.length).replace(/(index\.html)?([?#].*)?$/, "") : null;
  const own = path !== null && request.method === "GET" ? [path, `${path}/`].find((each) => SITE.files.includes(each)) : undefined;
  if (own === undefined) return; // the folder may hold the user's files too
  if (!own.startsWith("assets/")) event.respondWith(page(request, own));
  else event.respondWith(caches.match(ROOT + own).then((kept) => kept ?? fetch(request)));
});
