package org.mcptt.server.wire;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.awaitility.Awaitility.await;

import java.net.Socket;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The lab of config/cluster on free ports: Kamailio, and three members in processes of their own. */
final class ClusterSite {

    private static final String CORE = "127.0.0.2";

    /** One member's machine. */
    final class Host {

        final String address;
        private final Path configuration;
        private final int adminPort = Ports.free("127.0.0.1");
        private final List<Child> processes = new ArrayList<>();

        Host(int number) {
            address = "127.0.0." + (number + 2);
            configuration = site.copy(
                    "config/cluster/node" + number + ".yaml",
                    ":5060",
                    ":" + sipPort,
                    ":5070",
                    ":" + corePort,
                    ":7800",
                    ":" + clusterPort,
                    ":808" + number,
                    ":" + adminPort,
                    "media:\n  ports: 20000-29999",
                    "media: {ports: any}\nfloor: {max-talk: 10m}");
        }

        Child process() {
            return processes.get(processes.size() - 1);
        }

        void launch() {
            processes.add(site.own(new Child(
                    site.folder(),
                    Stream.concat(launcher.stream(), Stream.of("server", "--config", configuration.toString()))
                            .toList())));
        }

        void awaitReady() {
            // Three start at once, perhaps on one core.
            await().atMost(Tools.TIMEOUT.multipliedBy(3))
                    .untilAsserted(() -> assertThat(process().output()).contains("ready:"));
        }

        /** What all of its processes have logged. */
        Stream<String> log() {
            return processes.stream().flatMap(child -> child.output().lines());
        }

        Http admin() {
            return new Http(Udp.at("127.0.0.1", adminPort));
        }

        int calls() {
            return admin().get("/api/status").path("calls").asInt();
        }
    }

    final int clusterPort = Ports.free("127.0.0.3");
    final List<Host> hosts;
    final Child kamailio;
    private final Site site;
    private final List<String> launcher;
    private final int corePort = Ports.free(CORE);
    private final int sipPort = Ports.free("127.0.0.3");

    /** With users u0, u1 and so on. {@code launcher} is the command that takes {@code server} after it. */
    ClusterSite(Site site, int users, List<String> launcher) {
        this.site = site;
        this.launcher = launcher;
        Tools.write(
                site.folder().resolve("config/users.yaml"),
                IntStream.range(0, users)
                        .mapToObj(
                                "  - {id: 'sip:u%d@mcptt.example.org', public-identities: ['sip:u%<d@ims.example.org'], role: all}\n"
                                        ::formatted)
                        .collect(Collectors.joining(
                                "",
                                "roles: {all: [private-call, private-call-participation, automatic-commencement, emergency-private-call]}\nusers:\n",
                                "")));
        hosts = Stream.of(1, 2, 3).map(Host::new).toList();
        hosts.forEach(Host::launch);
        hosts.forEach(Host::awaitReady);
        site.copy(
                "config/ims/kamailio.cfg",
                "$sht(passwords=>$var(user)) == $null",
                "$var(user) == $null",
                "$sht(passwords=>$var(user))",
                "lab-only");
        site.copy("config/cluster/dispatcher.list", ":5060", ":" + sipPort);
        Path script = site.copy("config/cluster/kamailio.cfg");
        kamailio = site.own(new Child(
                site.folder(),
                List.of(
                        Tools.require("kamailio", "kamailio"),
                        "-DD",
                        "-E",
                        "-f",
                        script.toString(),
                        "-w",
                        script.getParent().toString(),
                        "-Y",
                        site.folder().toString(),
                        "-A",
                        "CORE_PORT=" + corePort)));
        Tools.eventually(() -> assertThatCode(() -> new Socket(CORE, corePort).close())
                .as(kamailio::output)
                .doesNotThrowAnyException());
        awaitWhole();
    }

    /** As a client is given it. */
    String core() {
        return "udp://" + CORE + ":" + corePort;
    }

    void awaitWhole() {
        Tools.eventually(() -> hosts.forEach(
                host -> assertThat(host.admin().get("/api/cluster").findValuesAsText("state"))
                        .as(host.address)
                        .containsExactly("serving", "serving", "serving")));
    }
}
