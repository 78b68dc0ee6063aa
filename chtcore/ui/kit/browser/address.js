// Settings as an address. Long ones go after the #, which no server or proxy sees, and so none can refuse.
import { host } from "./host.js";

const MAX_QUERY = 2000; // as in markup.py

// Safari throws after 100 changes of the address in 30 seconds. So once there have been many, they come slowly.
const [SPAN_MS, MANY_CHANGES, QUICK_MS, SLOW_MS] = [30000, 25, 120, 1000];
let changedAt = [];

export function addressDelay() {
  changedAt = changedAt.filter((time) => performance.now() - time < SPAN_MS);
  return changedAt.length < MANY_CHANGES ? QUICK_MS : SLOW_MS;
}

const settingsIn = (text) => Object.fromEntries(new URLSearchParams(text.slice(1)));

export const inFragment = ({ hash }) => (hash.includes("=") ? settingsIn(hash) : {});

export function settingsOf(address) {
  const found = Object.entries({ ...settingsIn(address.search), ...inFragment(address) });
  return Object.fromEntries(found.filter(([name]) => !host.ownSettings.includes(name)));
}

export function addressOf(path, settings) {
  const address = new URL(path, location.href);
  const text = new URLSearchParams(settings).toString().replaceAll("%2C", ",");
  address[text.length > MAX_QUERY ? "hash" : "search"] = text;
  return address;
}

export const isEmbedded = () => new URLSearchParams(location.search).getAll("embed").includes("true");

export const isPresenting = () => new URLSearchParams(location.search).get("present") === "1";

// The host's own settings stay in the address from page to page. A value of null removes one.
export function setOwnSetting(name, value) {
  const address = new URL(location.href);
  if (value === null) address.searchParams.delete(name);
  else address.searchParams.set(name, value);
  history.replaceState(history.state, "", address);
}

export function showAddress(address, how = "replaceState") {
  const shown = new URL(address);
  const kept = [...new URLSearchParams(location.search)].filter(([name]) => host.ownSettings.includes(name));
  for (const pair of kept.filter(([name]) => !new URL(address).searchParams.has(name))) shown.searchParams.append(...pair);
  // A browser does all the work of a navigation even for the address that it already shows.
  if (how === "pushState" || shown.href !== location.href) {
    changedAt.push(performance.now());
    history[how](history.state, "", shown);
  }
  if (window.parent !== window) host.tellFrame(address);
}
