# A GitHub action that runs memprove and shows its findings in code scanning. Inputs reach the
# scripts only as environment variables, so no shell ever reads their text as a command.
name: memprove
description: Prove C code free of memory errors, or find executions that have one.
inputs:
  project:
    description: The folder with compile_commands.json.
    default: ""
  files:
    description: Files to verify, one on each line. With a project, only these are taken.
    default: ""
  options:
    description: Further options of memprove, one on each line, such as --timeout=30.
    default: ""
  compiler-flags:
    description: Flags for clang, one on each line.
    default: ""
  baseline:
    description: An earlier JSON report. Only the findings that it lacks fail the job.
    default: ""
  fail-on:
    description: The verdicts that fail the job; unsafe, unknown (and unsafe), or never.
    default: unsafe
  sarif:
    description: Where to write the SARIF log.
    default: memprove.sarif
  upload:
    description: Whether to send it to code scanning, which needs security-events set to write.
    default: "true"
  category:
    description: Tells this analysis from others of the same commit in code scanning.
    default: memprove
  memprove:
    description: The program to run. By default it is built from the action's own checkout.
    default: ""
outputs:
  status:
    description: The exit status of memprove; 0 for safe, 1 for unsafe and 2 for unknown.
    value: ${{ steps.verify.outputs.status }}
runs:
  using: composite
  steps:
    - name: Build memprove
      if: inputs.memprove == ''
      shell: bash
      run: |
        cd "$GITHUB_ACTION_PATH/../.."
        tools/install-packages build
        make BUILD="$RUNNER_TEMP/memprove-build"
    - name: Verify
      id: verify
      shell: bash
      env:
        INPUT_PROJECT: ${{ inputs.project }}
        INPUT_FILES: ${{ inputs.files }}
        INPUT_OPTIONS: ${{ inputs.options }}
        INPUT_COMPILER_FLAGS: ${{ inputs.compiler-flags }}
        INPUT_BASELINE: ${{ inputs.baseline }}
        INPUT_FAIL_ON: ${{ inputs.fail-on }}
        INPUT_SARIF: ${{ inputs.sarif }}
        INPUT_MEMPROVE: ${{ inputs.memprove }}
      run: bash "$GITHUB_ACTION_PATH/verify.sh"
    - name: Upload the findings
      if: ${{ !cancelled() && inputs.upload == 'true' && steps.verify.outputs.status != '' }}
      uses: github/codeql-action/upload-sarif@v3
      with:
        sarif_file: ${{ inputs.sarif }}
        category: ${{ inputs.category }}
