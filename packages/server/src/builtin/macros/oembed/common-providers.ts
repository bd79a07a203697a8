/** A site that answers oEmbed requests. */
export interface OEmbedProvider {
  name: string;
  /** `{format}` in it stands for `json`. */
  endpoint: string;
  /** The addresses that it embeds, with `*` in the subdomain or the path: `https://*.videos.example/watch*`. */
  urls: readonly string[];
  /** Hosts that the endpoint may redirect to, besides its own. */
  redirectHosts?: readonly string[];
  /** Hosts of players that need their own cookies or storage. An iframe of one keeps its origin in the sandbox. */
  playerHosts?: readonly string[];
}

const paths = (origin: string, list: string): string[] => list.split(" ").map((path) => origin + path);

/** The providers that a host can list by name. */
export const COMMON_PROVIDERS = {
  youtube: {
    name: "YouTube",
    endpoint: "https://www.youtube.com/oembed",
    urls: [
      ...paths("https://*.youtube.com", "/watch* /playlist* /shorts/* /live/* /embed/* /v/*"),
      "https://youtu.be/*",
    ],
    playerHosts: ["www.youtube.com", "www.youtube-nocookie.com"],
  },
  vimeo: {
    name: "Vimeo",
    endpoint: "https://vimeo.com/api/oembed.json",
    urls: ["https://*.vimeo.com/*"],
    playerHosts: ["player.vimeo.com"],
  },
  spotify: {
    name: "Spotify",
    endpoint: "https://open.spotify.com/oembed",
    urls: ["https://open.spotify.com/*", "https://spotify.link/*"],
    playerHosts: ["open.spotify.com"],
  },
  soundcloud: {
    name: "SoundCloud",
    endpoint: "https://soundcloud.com/oembed",
    urls: ["https://*.soundcloud.com/*"],
    playerHosts: ["w.soundcloud.com"],
  },
  flickr: {
    name: "Flickr",
    endpoint: "https://www.flickr.com/services/oembed/",
    urls: ["https://*.flickr.com/photos/*", ...paths("https://flic.kr", "/p/* /s/*")],
  },
  bluesky: {
    name: "Bluesky",
    endpoint: "https://embed.bsky.app/oembed",
    urls: ["https://bsky.app/profile/*/post/*"],
    playerHosts: ["embed.bsky.app"],
  },
} satisfies Record<string, OEmbedProvider>;
