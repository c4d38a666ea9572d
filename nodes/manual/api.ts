/** A file of the manual, as its route gives it. */
export interface ManualFile {
  /** Markdown for a page, and a data URL for a picture. */
  content: string;
}

/** The file is named in the query, since a proxy may rewrite an encoded slash in a path. */
export const manualRouteOf = (file: string): string => `manual?file=${encodeURIComponent(file)}`;
