// Runs before the rest of the page's scripts have arrived. Where the site is kept already, Python starts at
// once. On a first visit main.js starts it, since its download would hold up the recorded view.
import { Python } from "./python.js";

export const python = new Python();
export let offline; // the service worker's container
try {
  offline = navigator.serviceWorker;
} catch {
  // A frame may be denied it.
}
export const isKept = Boolean(offline?.controller);
if (isKept) python.start();
