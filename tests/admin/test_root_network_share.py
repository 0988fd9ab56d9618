import json
import subprocess

# sshfs with a real SFTP server at the other end of a pipe. Both end with their namespaces.
ON_A_SHARE = """
printf '#!/bin/sh\\nexec /usr/lib/openssh/sftp-server\\n' >connect && chmod +x connect && mkdir share &&
sshfs -o ssh_command="$PWD/connect" "server:$PWD/data" share && exec "$@"
"""


def test_doctor_warns_of_sqlite_on_a_network_share(tool, tmp_path):
    assert "network share" not in tool.run("doctor").stdout
    command = ["unshare", "--mount", "--net", "--pid", "--fork", "sh", "-c", ON_A_SHARE, "sh"]
    command += [tool.command()[0], "--data", "share", "--json", "doctor"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, timeout=60)
    assert done.stdout, done.stderr
    warnings = [each["message"] for each in json.loads(done.stdout) if each["status"] == "warning"]
    assert any("network share (sshfs)" in message for message in warnings)
