// What the shop reads from its environment. README.md describes each variable.

/** @param {string} name */
function required(name) {
  const value = process.env[name];
  if (value) return value;
  console.error(`Set ${name}. examples/shop/README.md says how.`);
  process.exit(1);
}

const port = Number(process.env.PORT || 3000);

export const settings = {
  port,
  shopOrigin: new URL(process.env.SHOP_URL || `http://localhost:${port}`).origin,
  countersignOrigin: new URL(process.env.COUNTERSIGN_URL || "http://127.0.0.1:8080").origin,
  apiKey: required("COUNTERSIGN_API_KEY"),
  webhookSecret: required("COUNTERSIGN_WEBHOOK_SECRET"),
  flowId: process.env.COUNTERSIGN_FLOW_ID,
};
