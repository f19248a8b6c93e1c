// Which step is shown. It lives in the address, so that a reload and the Back button work.

export const currentStep = () => location.hash.slice(1);

export function goTo(step) {
  location.hash = step;
}
