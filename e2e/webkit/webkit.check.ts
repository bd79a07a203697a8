import { test } from "@playwright/test";
import { testEngine } from "../support/other-engines.ts";
import { launchWebKit } from "./launch.ts";

test.describe("in WebKit", () => testEngine(launchWebKit));
