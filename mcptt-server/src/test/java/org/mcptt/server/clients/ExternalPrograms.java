package org.mcptt.server.clients;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import org.mcptt.client.ClientBuilder;
import org.mcptt.client.McpttClient;
import org.mcptt.client.audio.Audio;
import org.mcptt.client.crowd.Crowd;
import org.mcptt.client.crowd.CrowdLab;
import org.mcptt.server.Server;
import org.mcptt.server.config.Config;
import org.mcptt.server.wire.Tools;

/**
 * Runs external programs, and starts a lab server for clients to use. If a program is missing, the test is skipped, or
 * fails with CI=true.
 */
final class ExternalPrograms {
    private ExternalPrograms() {}

    /** Runs a program and returns its standard output. The program's Debian package must have the same name. */
    static String run(Path folder, String... command) throws IOException, InterruptedException {
        Tools.require(command[0], command[0]);
        Path output = Files.createTempFile(folder, "out", ".txt");
        Path errors = Files.createTempFile(folder, "err", ".txt");
        Process process = new ProcessBuilder(command)
                .directory(folder.toFile())
                .redirectOutput(output.toFile())
                .redirectError(errors.toFile())
                .start();
        try {
            assertThat(process.waitFor(90, TimeUnit.SECONDS) && process.exitValue() == 0)
                    .as(Files.readString(errors))
                    .isTrue();
            return Files.readString(output);
        } finally {
            process.destroyForcibly();
        }
    }

    /** Starts a server on a free port, with the users crowd1, crowd2 and so on. */
    static Server serverFor(int users, Path folder) throws IOException {
        Path file = CrowdLab.write(folder, new Crowd.Plan(users, "crowd", 1, Duration.ZERO, Audio.NONE));
        return Server.start(Config.read(
                Files.writeString(file, Files.readString(file).replace(":5060", ":0") + "media: {ports: any}\n")));
    }

    static ClientBuilder clientOf(Server server) {
        return McpttClient.builder()
                .server(server.listeningPoints().get(0).toString())
                .password("lab-only");
    }
}
