// What the kit needs of its host, which replaces these as it loads the kit.
export const host = {
  css: "",
  ownSettings: ["embed"], // they stay in the address, and are no page's
  openPageInAddress: () => location.reload(),
  publicAddress: (address) => address.href,
  tellFrame(address) {}, // in a frame, the address bar belongs to the page around it
  typesetFormula: () => null,
};
