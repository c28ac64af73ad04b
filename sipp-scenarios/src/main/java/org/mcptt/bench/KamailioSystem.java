package org.mcptt.bench;

import java.util.List;

/**
 * Kamailio with rtpengine in user space, as the system to compare with. It has one worker and the TLSF allocator, which
 * cost it the least CPU on one core.
 */
final class KamailioSystem implements SystemUnderTest {
    private final BenchHost host;
    private final int ports;
    private List<ChildProcess> running = List.of();

    KamailioSystem(BenchHost host) {
        this.host = host;
        this.ports = host.ports();
        recover();
    }

    static String versions(BenchHost host) {
        return host.run("kamailio", "-v").lines().findFirst().orElse("").replaceAll("version: | \\(.*", "")
                + ", rtpengine " + host.run("rtpengine", "--version").strip().replaceAll("Version: |\\+.*", "");
    }

    @Override
    public String name() {
        return "Kamailio + rtpengine";
    }

    @Override
    public int sipPort() {
        return ports;
    }

    @Override
    public double cpuSeconds() {
        return running.stream().mapToDouble(ChildProcess::cpuSeconds).sum();
    }

    /** Restarts both processes, so that calls left behind by an overload do not count against them. */
    @Override
    public void recover() {
        running.forEach(ChildProcess::close);
        int control = ports + 2;
        ChildProcess rtpengine = host.start(
                BenchHost.Core.MEASURED,
                List.of(
                        "rtpengine",
                        "--config-file=none",
                        "--foreground",
                        "--log-stderr",
                        "--log-level=2",
                        "--table=-1",
                        "--interface=127.0.0.1",
                        "--listen-ng=127.0.0.1:" + control,
                        "--port-min=40000",
                        "--port-max=59999",
                        "--num-threads=1",
                        "--delete-delay=0"));
        rtpengine.awaitReady(() -> BenchHost.isBound(control));
        ChildProcess kamailio = host.start(
                BenchHost.Core.MEASURED,
                List.of(
                        "kamailio",
                        "-DD",
                        "-f",
                        host.source("bench/kamailio.cfg"),
                        "-Y",
                        host.work.toString(),
                        "-n",
                        "1",
                        "-m",
                        "1024",
                        "-x",
                        "tlsf",
                        "-l",
                        "udp:127.0.0.1:" + sipPort(),
                        "-A",
                        "CALLEE_PORT=" + calleePort(),
                        "-A",
                        "RTPENGINE=\"udp:127.0.0.1:" + control + "\""));
        kamailio.awaitReady(() -> BenchHost.isBound(sipPort()));
        BenchHost.pause(1);
        running = List.of(kamailio, rtpengine);
    }
}
