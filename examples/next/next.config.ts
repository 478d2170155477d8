import { withProviso } from "proviso/next";

export default withProviso({ output: "standalone" });
