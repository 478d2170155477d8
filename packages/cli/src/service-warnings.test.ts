import { Toolset } from "@proviso/core";
import { defineTool, tool, toolset } from "proviso";
import { expect, test } from "vitest";
import { serviceWarnings } from "./service-warnings.ts";

interface User {
  id: string;
}
interface NewUser {
  name: string;
}
interface Account {
  hasPassword: boolean;
  passwordChangedAt: Date;
  nextPageToken: string;
  keys: { apiKey: string | null }[];
}

class Service {
  @tool lone(user: User) {
    return user.id;
  }
  @tool({ bound: ["user"] }) declared(user: User) {
    return user.id;
  }
  @tool draft(user: NewUser) {
    return user.name;
  }
  @tool byId(tenant_id: string) {
    return tenant_id;
  }
  @tool account(): Account | undefined {
    return undefined;
  }
  @tool({ show: ["keys"] }) within(): Account | undefined {
    return undefined;
  }
  @tool({ show: ["keys.apiKey"] }) meant(): Account | undefined {
    return undefined;
  }
}

const warningsOf = (source, name) => serviceWarnings(Toolset.tools(toolset(source)).get(name));

test.each([
  ["lone", /user looks like the caller.*bound: \["user"\]/, true],
  ["byId", /tenant_id looks like the caller/, false],
  ["account", /has keys.apiKey, which looks like a secret.*show/, true],
  ["within", /keys.apiKey/, true],
])("%s has a warning with its fix", (name, text, unsafe) => {
  expect(warningsOf(new Service(), name)).toMatchObject([{ text: expect.stringMatching(text), unsafe }]);
});

test.each(["declared", "draft", "meant"])("%s has none", (name) => {
  expect(warningsOf(new Service(), name)).toEqual([]);
});

test("an oversized spec has a warning that does not fail a check", () => {
  const large = {
    type: "object",
    properties: { code: { enum: Array.from({ length: 3000 }, (_, at) => `c${at}`) } },
  };
  expect(warningsOf(defineTool({ name: "big", input: large, output: large, run() {} }), "big")).toEqual([
    { text: expect.stringMatching(/input is large.*Pick/) },
    { text: expect.stringMatching(/result's type is large.*show/) },
  ]);
});
