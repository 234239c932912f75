import { execFileSync } from "node:child_process"
import { existsSync } from "node:fs"
import { delimiter, dirname } from "node:path"
import { pythonWith } from "../../scripts/python-environment.js"

/** Builds the command, puts a Python with pytest first on the PATH, and hides this machine's keys and clusters. */
export default function setup() {
  if (process.env.DG_TEST_NO_BUILD === undefined && existsSync("src/cli/main.ts")) {
    execFileSync(process.execPath, ["scripts/build.js"], { stdio: "inherit" })
  }

  const python = execFileSync(pythonWith("pytest", "pytest"), ["-c", "import sys; print(sys.executable)"])
  process.env.PATH = `${dirname(python.toString().trim())}${delimiter}${process.env.PATH}`
  process.env.PYTEST_DISABLE_PLUGIN_AUTOLOAD = "1"

  for (const name of Object.keys(process.env)) {
    if (
      /^(OPENAI_|ANTHROPIC_|AZURE_|LLM_CONFIG|MODEL_NAME|MAX_ITERATIONS|TIMEOUT_SECONDS|XDG_STATE_HOME|VIRTUAL_ENV|KUBE|K8S_|DOCKER_|HF_TOKEN|OMDB_|(HTTPS?|ALL)_PROXY)/i.test(
        name,
      )
    )
      delete process.env[name]
  }

  // No test trusts this machine's authorities, and Node would read them at each of its many starts.
  delete process.env.NODE_EXTRA_CA_CERTS

  // Only the daemon of DG_TEST_DOCKER_HOST is used, never one that happens to run here.
  process.env.DOCKER_HOST = "unix:///nonexistent/docker.sock"
}
