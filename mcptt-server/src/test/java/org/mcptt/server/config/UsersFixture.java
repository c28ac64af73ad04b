package org.mcptt.server.config;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.io.TempDir;
import org.mcptt.input.InputException;
import org.mcptt.server.identity.profile.User;

/** The base class of tests that write users files and load them through a minimal server configuration. */
abstract class UsersFixture {
    static final String ANN = "sip:ann@mcptt.example.org";
    static final String BO = "sip:bo@mcptt.example.org";

    @TempDir
    Path folder;

    void write(String name, String text) throws IOException {
        write(name, text.getBytes(UTF_8));
    }

    void write(String name, byte[] bytes) throws IOException {
        Files.createDirectories(folder.resolve(name).getParent());
        Files.write(folder.resolve(name), bytes);
    }

    Config read(String users) throws IOException {
        write("server.yaml", "domain: mcptt.example.org\nusers: " + users + "\nsip: {listen: 'udp://127.0.0.1:0'}\n");
        return Config.read(folder.resolve("server.yaml"));
    }

    User user(String users, String id) throws IOException {
        return read(users).directory().user(id).orElseThrow();
    }

    List<String> mistakes(String users) {
        return catchThrowableOfType(InputException.class, () -> read(users))
                .getMessage()
                .replace(folder + "/", "")
                .lines()
                .toList();
    }
}
