// Plotly would take the network from Python, and make Home's race stutter. So it is not loaded before one of
// its figures has come into sight.
let watch;
const seen = new Promise((resolve) => {
  watch = new IntersectionObserver((all) => all.some((each) => each.isIntersecting) && resolve(), { threshold: 0.2 });
});

export async function whenWanted(figure) {
  watch.observe(figure);
  figure.isWaiting = true;
  await seen;
  figure.isWaiting = false;
  watch.unobserve(figure);
}
