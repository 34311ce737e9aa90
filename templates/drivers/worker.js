// Keeps one whole release of the app on the phone, and serves it without waiting for the network.
const RELEASE = {{ release|safe }};
const CACHE = `backhaul-driver-${RELEASE.name}`;
const KEPT = [RELEASE.page, ...RELEASE.files];

async function install() {
  // A redirect is the sign-in page. If any file fails, the release on the phone stays as it is.
  const requests = KEPT.map((url) => new Request(url, { cache: "no-cache", redirect: "error" }));
  await (await caches.open(CACHE)).addAll(requests);
  await self.skipWaiting();
}

async function activate() {
  const older = (await caches.keys()).filter((name) => name.startsWith("backhaul-driver-") && name !== CACHE);
  await Promise.all(older.map((name) => caches.delete(name)));
  await self.clients.claim();
}

async function answer(request, path) {
  return (await caches.match(path, { cacheName: CACHE, ignoreVary: true })) ?? fetch(request);
}

self.addEventListener("install", (event) => event.waitUntil(install()));
self.addEventListener("activate", (event) => event.waitUntil(activate()));
self.addEventListener("fetch", (event) => {
  const { pathname } = new URL(event.request.url);
  if (event.request.method === "GET" && KEPT.includes(pathname)) event.respondWith(answer(event.request, pathname));
});
