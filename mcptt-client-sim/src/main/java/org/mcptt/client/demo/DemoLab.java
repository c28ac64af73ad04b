package org.mcptt.client.demo;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/**
 * Writes the server configuration that the demos use.
 *
 * <p>Internal: this type is not part of the client's API.
 */
public final class DemoLab {
    private static final String SERVER_YAML = """
            domain: mcptt.example.org
            users: users.yaml
            sip:
              listen: [udp://127.0.0.1:0, tcp://127.0.0.1:0]
              identity: sip:mcptt@ims.example.org
            media:
              ports: any
            """;
    private static final String USERS_YAML = """
            roles:
              responder: [private-call, private-call-participation, automatic-commencement, manual-commencement]
            users:
              - id: sip:alice@mcptt.example.org
                public-identities: [sip:alice@ims.example.org]
                password: "PASSWORD"
                role: responder
                allow: [emergency-private-call, cancel-private-emergency-call, activate-emergency-alert,
                  cancel-emergency-alert, request-first-to-answer-call, takeover-functional-alias-other-user,
                  call-transfer, call-transfer-to-any-user, request-private-call-call-back,
                  cancel-private-call-call-back, request-remote-init-private-call]
              - id: sip:bob@mcptt.example.org
                public-identities: [sip:bob@ims.example.org]
                password: "PASSWORD"
                role: responder
                allow: [call-forwarding, call-forward-manual-input]
              - id: sip:erin@mcptt.example.org
                public-identities: [sip:erin@ims.example.org]
                password: "PASSWORD"
                role: responder
            MORE
            aliases:
              - id: sip:medic1@fa.example.org
                users: [sip:alice@mcptt.example.org, sip:bob@mcptt.example.org]
            """;

    private DemoLab() {}

    /** Writes the files, and returns the main one. */
    public static Path write(Path folder, String password) throws IOException {
        return write(folder, password, "", "");
    }

    /** Writes the files with additional server settings and additional entries in the list of users. */
    public static Path write(Path folder, String password, String settings, String users) throws IOException {
        Files.writeString(
                folder.resolve("users.yaml"), USERS_YAML.replace("MORE", users).replace("PASSWORD", password));
        return Files.writeString(folder.resolve("server.yaml"), SERVER_YAML + settings);
    }
}
