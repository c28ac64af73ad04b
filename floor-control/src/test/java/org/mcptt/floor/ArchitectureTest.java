package org.mcptt.floor;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.net.URISyntaxException;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.mcptt.floor.packet.FloorCodec;

/** Checks the dependencies between this module's packages and on libraries. */
class ArchitectureTest {
    private static final String[] PURE = {
        "..floor.packet..", "..floor.server..", "..floor.participant..", "..floor.timer..", "..floor.offnetwork.."
    };
    private static JavaClasses main;

    @BeforeAll
    static void importMainClasses() throws URISyntaxException {
        main = new ClassFileImporter()
                .importPath(Path.of(FloorCodec.class
                        .getProtectionDomain()
                        .getCodeSource()
                        .getLocation()
                        .toURI()));
    }

    @Test
    void packetsAndMachinesKnowNoNetwork() {
        noClasses()
                .that()
                .resideInAnyPackage(PURE)
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("io.netty..", "java.net..", "java.util.concurrent..", "..floor.relay..")
                .check(main);
    }

    @Test
    void machinesAreHandedTheTime() {
        noClasses()
                .that()
                .resideInAnyPackage(PURE)
                .should()
                .callMethod(System.class, "nanoTime")
                .orShould()
                .callMethod(System.class, "currentTimeMillis")
                .check(main);
    }

    @Test
    void oneClassUsesIce4j() {
        noClasses()
                .that()
                .haveNameNotMatching(".*\\.BindingResponder(\\$.*)?")
                .should()
                .dependOnClassesThat()
                .resideInAPackage("org.ice4j..")
                .check(main);
    }

    @Test
    void nothingUsesTheAgentOrItsHarvesters() {
        noClasses()
                .should()
                .dependOnClassesThat()
                .resideInAPackage("org.ice4j.ice..")
                .check(main);
    }

    @Test
    void packagesFormNoCycle() {
        slices().matching("org.mcptt.floor.(*)..").should().beFreeOfCycles().check(main);
    }
}
