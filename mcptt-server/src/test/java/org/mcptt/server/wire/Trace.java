package org.mcptt.server.wire;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * The messages captured from the SIPp scenarios of every service, in both forwarding modes.
 *
 * @param sessionControl the server's MCPC packets
 */
record Trace(List<String> fromServer, List<String> fromSipp, List<byte[]> sessionControl) {
    private static final Pattern ENTRY = Pattern.compile("(?m)^UDP message (sent|received) .(\\d+).* ?:\n\n");

    private static Trace played;

    /** Runs the scenarios on first use, and shares the result between tests. */
    static synchronized Trace ofTheServices(Site site) throws IOException {
        Sipp.require();
        if (played == null) {
            Path folder = site.folder().resolve("trace");
            site.copy(Sipp.USERS);
            Sipp sipp = new Sipp(site, "udp");
            sipp.assertAllPass(sipp.cases(true), "--trace", folder.toString());
            sipp.server.close();
            new Sipp(site, "udp", "forwarding: client", "forwarding: server")
                    .assertAllPass(
                            List.of("forwarding-by-server"),
                            "--trace",
                            folder.resolve("by-server").toString());
            played = read(folder);
        }
        return played;
    }

    private static Trace read(Path folder) throws IOException {
        Trace trace = new Trace(new ArrayList<>(), new ArrayList<>(), new ArrayList<>());
        try (Stream<Path> files = Files.walk(folder)) {
            for (Path file :
                    files.filter(path -> path.toString().endsWith(".sip")).toList()) {
                String text = Files.readString(file, ISO_8859_1);
                ENTRY.matcher(text)
                        .results()
                        .forEach(entry -> (entry.group(1).equals("sent") ? trace.fromSipp : trace.fromServer)
                                .add(text.substring(entry.end(), entry.end() + Integer.parseInt(entry.group(2)))));
            }
        }
        for (String line : Files.readAllLines(folder.resolve("mcpc.txt"))) {
            trace.sessionControl.add(HexFormat.of().parseHex(TextCore.find(line, "octets=(\\w+)")));
        }
        return trace;
    }
}
