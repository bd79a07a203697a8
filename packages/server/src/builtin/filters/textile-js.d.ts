declare module "textile-js" {
  export default function toHtml(text: string): string;
}
