package org.mcptt.server;

import static com.tngtech.archunit.base.DescribedPredicate.describe;
import static com.tngtech.archunit.base.DescribedPredicate.not;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.belongToAnyOf;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.equivalentTo;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static java.util.Map.entry;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.net.URL;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.mcptt.server.service.alias.AliasPublishHandler;
import org.mcptt.server.service.alias.AliasSubscribeHandler;
import org.mcptt.sip.dialog.SessionState;
import org.mcptt.sip.transaction.SipStack;

class ArchitectureTest {
    /** The product's classes in the server and in the SIP stack, without any test class. */
    private static final JavaClasses CLASSES =
            new ClassFileImporter().importUrls(List.of(locationOf(Server.class), locationOf(SipStack.class)));

    private static final String ROOT = "org.mcptt.server";

    /** Each top-level package, with the others that it may use. The root package wires them, and only cli may use it. */
    private static final Map<String, Set<String>> MAY_USE = Map.ofEntries(
            entry("support", Set.of()),
            entry("identity", Set.of("support")),
            entry("media", Set.of("support")),
            entry("cluster", Set.of("support", "identity", "media")),
            entry("call", Set.of("support", "identity", "media", "cluster")),
            entry("sip", Set.of("support", "identity", "media", "cluster", "call")),
            entry("service", Set.of("support", "identity", "media", "cluster", "call", "sip")),
            entry("cdr", Set.of("support", "media", "call")),
            entry("store", Set.of("support", "identity", "call", "cdr")),
            entry("config", Set.of("identity", "media", "cluster", "call", "service")),
            entry(
                    "admin",
                    Set.of("support", "identity", "media", "cluster", "call", "service", "cdr", "store", "config")),
            entry("cli", Set.of("support", "identity", "store", "config", "admin", ROOT)),
            entry(
                    ROOT,
                    Set.of(
                            "support",
                            "identity",
                            "media",
                            "cluster",
                            "call",
                            "sip",
                            "service",
                            "cdr",
                            "store",
                            "config",
                            "admin")));

    /** The adapters may use sockets, SIP transactions and the system clock. Every other class only makes decisions. */
    private static final DescribedPredicate<JavaClass> ADAPTERS = resideInAnyPackage(
                    ROOT,
                    "..server.sip..",
                    "..server.store..",
                    "..server.cdr.trace..",
                    "..server.service.preestablished..",
                    "..server.media.relay..",
                    "..server.config",
                    "..server.admin.http..",
                    "..server.cli..",
                    "..server.identity.token..",
                    "..server.cluster.infinispan..",
                    "org.mcptt.sip..")
            .or(belongToAnyOf(AliasPublishHandler.class, AliasSubscribeHandler.class));

    @Test
    void theTopLevelPackagesAreTheListedOnes() {
        assertThat(CLASSES.stream()
                        .filter(ArchitectureTest::isOurs)
                        .map(ArchitectureTest::topLevelOf)
                        .distinct())
                .containsExactlyInAnyOrderElementsOf(MAY_USE.keySet());
    }

    @Test
    void eachTopLevelPackageUsesOnlyThoseListedForIt() {
        MAY_USE.forEach((name, allowed) -> noClasses()
                .that(describe(
                        "are in " + name,
                        type -> isOurs(type) && topLevelOf(type).equals(name)))
                .should()
                .dependOnClassesThat(describe(
                        "are in a top-level package other than " + allowed,
                        type -> isOurs(type) && !topLevelOf(type).equals(name) && !allowed.contains(topLevelOf(type))))
                .check(CLASSES));
    }

    @Test
    void decisionsKnowNeitherSocketsNorTransactions() {
        noClasses()
                .that(not(ADAPTERS))
                .should()
                .dependOnClassesThat(resideInAnyPackage(
                                "javax.sip..",
                                "gov.nist..",
                                "io.netty..",
                                "..sip.netty..",
                                "..sip.transaction..",
                                "..sip.dialog..")
                        .and(not(equivalentTo(SessionState.class))))
                .check(CLASSES);
    }

    @Test
    void decisionsAreHandedTheTime() {
        noClasses()
                .that(not(ADAPTERS))
                .should()
                .callMethod(Instant.class, "now")
                .orShould()
                .callMethod(System.class, "nanoTime")
                .orShould()
                .callMethod(System.class, "currentTimeMillis")
                .check(CLASSES);
    }

    @Test
    void jainSipStaysInsideTheStack() {
        noClasses()
                .that()
                .resideOutsideOfPackages("..sip.transaction..", "..sip.message..")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("javax.sip..", "gov.nist..")
                .check(CLASSES);
    }

    @Test
    void theDeprecatedMachinesAreUnused() {
        noClasses()
                .that()
                .resideOutsideOfPackage("..sip.jain..")
                .should()
                .dependOnClassesThat()
                .resideInAPackage("..sip.jain..")
                .check(CLASSES);
    }

    @Test
    void infinispanAndItsLibrariesStayInTheGrid() {
        noClasses()
                .that()
                .resideOutsideOfPackages("..server.cluster.infinispan..", "..server.cluster.wire..")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("org.infinispan..", "org.jgroups..")
                .check(CLASSES);
    }

    @Test
    void theServerDoesNotUseTheClient() {
        noClasses()
                .should()
                .dependOnClassesThat()
                .resideInAPackage("org.mcptt.client..")
                .check(CLASSES);
    }

    @Test
    void theServersPackagesDependOneWay() {
        slices().matching("org.mcptt.server.(*)..").should().beFreeOfCycles().check(CLASSES);
    }

    @Test
    void theSubpackagesDependOneWayToo() {
        slices().matching("org.mcptt.server.(**)").should().beFreeOfCycles().check(CLASSES);
    }

    private static URL locationOf(Class<?> type) {
        return type.getProtectionDomain().getCodeSource().getLocation();
    }

    private static boolean isOurs(JavaClass type) {
        return (type.getPackageName() + ".").startsWith(ROOT + ".");
    }

    private static String topLevelOf(JavaClass type) {
        String name = type.getPackageName();
        return name.equals(ROOT) ? ROOT : name.substring(ROOT.length() + 1).replaceFirst("\\..*", "");
    }
}
