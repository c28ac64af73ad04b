package org.mcptt.server.fuzz;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Stream;

/**
 * One input of the seed corpus, in the resource folder {@code fuzz/TARGET}. A {@code .hex} file holds hexadecimal
 * octets, with comments after {@code #}. A {@code .crlf} file is given CRLF line ends. Any other file is used
 * unchanged.
 */
record Seed(Target target, Path file) {
    static List<Seed> of(Target target) throws IOException, URISyntaxException {
        try (Stream<Path> files =
                Files.list(Path.of(Seed.class.getResource("/fuzz/" + target).toURI()))) {
            return files.sorted().map(file -> new Seed(target, file)).toList();
        }
    }

    String name() {
        return file.getFileName().toString();
    }

    /** Returns true if the parser must reject this input. */
    boolean isBad() {
        return name().startsWith("bad-");
    }

    byte[] octets() throws IOException {
        if (name().endsWith(".hex")) {
            return HexFormat.of().parseHex(Files.readString(file).replaceAll("#.*|\\s", ""));
        }
        return name().endsWith(".crlf")
                ? Files.readString(file).replace("\n", "\r\n").getBytes(UTF_8)
                : Files.readAllBytes(file);
    }

    @Override
    public String toString() {
        return target + "/" + name();
    }
}
