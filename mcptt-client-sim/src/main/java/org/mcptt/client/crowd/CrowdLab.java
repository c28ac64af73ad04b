package org.mcptt.client.crowd;

import java.io.IOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Writes a configuration for this project's server that provisions the users of a {@link Crowd}.
 *
 * <p>Internal: this type is not part of the client's API.
 */
public final class CrowdLab {
    private static final String SERVER = """
            domain: mcptt.example.org
            users: users.yaml
            sip:
              listen: [udp://127.0.0.1:5060, tcp://127.0.0.1:5060]
              identity: sip:mcptt@ims.example.org
            """;
    private static final String USERS = """
            roles:
              crowd: [private-call, private-call-participation, automatic-commencement]
            users:
            """;
    private static final String USER =
            "  - {id: 'sip:NAME@mcptt.example.org', public-identities: ['sip:NAME@ims.example.org'], password: lab-only, role: crowd}\n";

    private CrowdLab() {}

    /** Writes server.yaml and users.yaml, and returns the path of server.yaml. Fails if either file exists. */
    public static Path write(Path folder, Crowd.Plan plan) throws IOException {
        Files.createDirectories(folder);
        Path server = folder.resolve("server.yaml");
        if (Files.exists(server)) {
            throw new FileAlreadyExistsException(server.toString());
        }
        Files.writeString(
                folder.resolve("users.yaml"),
                IntStream.rangeClosed(1, plan.users())
                        .mapToObj(number -> USER.replace("NAME", plan.user(number)))
                        .collect(Collectors.joining("", USERS, "")),
                StandardOpenOption.CREATE_NEW);
        return Files.writeString(server, SERVER);
    }
}
