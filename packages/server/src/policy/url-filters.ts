import type { Format } from "../formats/compile.ts";
import type { Job } from "../pipeline/job.ts";
import type { UrlRewriter } from "./policy.ts";

export function urlRewriter(format: Format, job: Job): UrlRewriter | undefined {
  if (format.urls.length === 0) return undefined;
  return (written, element, attribute) => {
    let url: string | false = written;
    for (const active of format.urls) {
      try {
        if (url !== false) url = active.filter.run(url, { ...job.filterCall(active), element, attribute }) ?? url;
      } catch (error) {
        job.reportFilterFailure(active.filter, error);
        return false;
      }
    }
    return url;
  };
}
