import { text } from "node:stream/consumers";
import { inspect } from "node:util";
import { ClientCredentialsProvider } from "@modelcontextprotocol/sdk/client/auth-extensions.js";
import { defineTool } from "proviso";
import { connectMcp, mcpHandler } from "proviso/mcp";
import { expect, onTestFinished, test, vi } from "vitest";
import { serve } from "../../../toolkit/test/setting.ts";
import { connect } from "../../test/client.ts";
import { JSON_BODY } from "../../test/plain-server.ts";

/** A server that takes only the newest token, and an OAuth server on another port that gives it out. */
async function guarded() {
  const state = { token: "first", paid: 0, isRefusing: false, headersAtIssuer: [] };
  const reply = (response, body, status = 200) =>
    response.writeHead(status, JSON_BODY).end(JSON.stringify(body));
  const issuer = await serve(async (request, response) => {
    state.headersAtIssuer.push(...Object.keys(request.headers));
    if (request.url !== "/token") {
      const endpoints = { authorization_endpoint: `${origin}/authorize`, token_endpoint: `${origin}/token` };
      return reply(response, { issuer: origin, ...endpoints, response_types_supported: ["code"] });
    }
    const isKnown = request.headers.authorization === `Basic ${btoa("shop:secret")}`;
    if (state.isRefusing || !isKnown || !(await text(request)).includes("client_credentials"))
      return reply(response, { error: "access_denied", error_description: "The client is suspended." }, 400);
    reply(response, { access_token: state.token, token_type: "Bearer" });
  });
  const { origin } = new URL(issuer.url);
  const handler = await mcpHandler(
    defineTool({ name: "pay", effect: "write", run: () => `Paid ${++state.paid}.` }),
  );
  onTestFinished(handler.close);
  const { url } = await serve((request, response) => {
    if (request.url.startsWith("/.well-known/"))
      return reply(response, { resource: url, authorization_servers: [origin] });
    if (request.headers.authorization === `Bearer ${state.token}`) return handler(request, response);
    response.writeHead(401, { "www-authenticate": "Bearer" }).end("Expired.");
  });
  return { state, url, origin };
}

test("headers from a function are read for each request", async () => {
  const { state, url } = await guarded();
  const tools = await connect({ url, headers: async () => ({ authorization: `Bearer ${state.token}` }) });
  state.token = "second";
  expect((await tools.call("pay")).value).toBe("Paid 1.");
});

test("a function that keeps its token is told to renew it, and the call runs once", async () => {
  const { state, url } = await guarded();
  let kept = state.token;
  const headers = ({ renew }) => {
    if (renew) kept = state.token;
    return { authorization: `Bearer ${kept}` };
  };
  const tools = await connect({ url, headers });
  state.token = "second";
  expect([(await tools.call("pay")).value, state.paid]).toEqual(["Paid 1.", 1]);
});

test("if the function fails, the call is known not to have run, and a later one may", async () => {
  const { url } = await guarded();
  const headers = vi.fn(() => ({ authorization: "Bearer first" }));
  const tools = await connect({ url, headers });
  await headers.withImplementation(
    () => Promise.reject(new Error("The vault is sealed.")),
    async () => expect((await tools.call("pay")).text).toMatch(/The vault is sealed.*pay did not run/s),
  );
  expect((await tools.call("pay")).value).toBe("Paid 1.");
});

test("what the function gives is checked, and not quoted", async () => {
  const { url } = await guarded();
  const error = await connectMcp({ url, headers: () => ({ authorization: "hunter2\nmore" }) }).catch(
    (error) => error,
  );
  expect(error.message).toContain("what the headers function gives");
  expect(inspect(error, { depth: 9 })).not.toContain("hunter2");
});

test("an OAuth provider gets a token and renews it, and its server gets none of the headers", async () => {
  const { state, url, origin } = await guarded();
  const authProvider = new ClientCredentialsProvider({
    clientId: "shop",
    clientSecret: "secret",
    expectedIssuer: origin,
  });
  const tools = await connect({ url, authProvider, headers: { "x-shop-key": "private" } });
  expect((await tools.call("pay")).value).toBe("Paid 1.");
  state.token = "second";
  expect((await tools.call("pay")).value).toBe("Paid 2.");
  expect(state.headersAtIssuer).not.toContain("x-shop-key");

  Object.assign(state, { token: "third", isRefusing: true });
  expect((await tools.call("pay")).text).toMatch(/The client is suspended.*pay did not run/s);
  expect(state.paid).toBe(2);
});
