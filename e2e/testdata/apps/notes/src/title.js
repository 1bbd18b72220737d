export const title = "Plain notes";
