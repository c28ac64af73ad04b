package org.mcptt.server;

import static org.assertj.core.api.Assertions.assertThat;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.read.ListAppender;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaCodeUnit;
import com.tngtech.archunit.core.domain.JavaCodeUnitAccess;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import org.mcptt.server.admin.CallDryRun;
import org.mcptt.server.call.ActiveCallIndex;
import org.mcptt.server.call.Call;
import org.mcptt.server.call.CallSlot;
import org.mcptt.server.call.CalleeLeg;
import org.mcptt.server.call.Calls;
import org.mcptt.server.call.CommencementMode;
import org.mcptt.server.call.setup.CallRequest;
import org.mcptt.server.call.setup.CallService;
import org.mcptt.server.call.setup.OneTimeAuthorisations;
import org.mcptt.server.call.setup.OutOfDialogSender;
import org.mcptt.server.call.setup.SetupContext;
import org.mcptt.server.call.setup.SetupStep;
import org.mcptt.server.cluster.BusyMarkers;
import org.mcptt.server.cluster.ClusterPeers;
import org.mcptt.server.identity.profile.User;
import org.mcptt.server.media.MediaPlane;
import org.mcptt.server.support.Table;
import org.slf4j.LoggerFactory;

/** The operator's dry run ({@code admin why}) has no effect, whatever the services do. */
class DryRunTest {

    @Nested
    class OnARunningServer extends ServiceLab {
        private CallDryRun.Verdict why(String callee, boolean emergency) {
            return application
                    .controls()
                    .dryRun()
                    .run(id("alice"), id(callee), CommencementMode.UNSPECIFIED, emergency, clock.now());
        }

        @Test
        void anEmergencyPreemptsNobodyAndIsNotLogged() {
            startServices();
            connect(invite("dave", "bob"), ANSWER);
            Logger logger = (Logger) LoggerFactory.getLogger("org.mcptt.server");
            Level level = logger.getLevel();
            ListAppender<ILoggingEvent> log = new ListAppender<>();
            log.start();
            logger.addAppender(log);
            logger.setLevel(Level.WARN);
            try {
                assertThat(why("bob", true).allowed()).isTrue();
                clock.elapse(Duration.ofSeconds(1));
                assertThat(callees.drain()).isEmpty();
                assertThat(application.status().calls()).isOne();
                assertThat(log.list).noneMatch(DryRunTest::declaresEmergency);

                // A real emergency is logged even if it is refused, which shows that the appender listens.
                assertThat(expectRefusal(inviteWithInfo("alice", PRIVATE + EMERGENCY, "nobody")))
                        .isEqualTo("404");
                assertThat(log.list).anyMatch(DryRunTest::declaresEmergency);
            } finally {
                logger.detachAppender(log);
                logger.setLevel(level);
            }
        }

        @Test
        void aForwardingSendsNoMessageAndAuthorisesNoCall() {
            user("carol", ALL + ", call-forwarding", "forwarding: {always: '" + id("dave") + "'}");
            startServices();
            assertThat(why("carol", false).status()).isEqualTo("480/175");
            clock.elapse(Duration.ofSeconds(1));
            assertThat(callees.drain()).isEmpty();
            assertThat(expectRefusal(inviteWithInfo("alice", plain("call-forwarding-ind", "true"), "dave")))
                    .isEqualTo("403/173");
        }
    }

    /** Follows every call in the bytecode from the hooks that a dry run executes, so that a new service is covered too. */
    @Nested
    class InTheCode {
        private static final Set<String> DECIDING_HOOKS =
                Set.of("recognise", "originating", "controlling", "terminating");

        /** The log, the stored and shared state, the other members, other calls, and media ports. */
        private static final List<Class<?>> EFFECTS = List.of(
                org.slf4j.Logger.class,
                Table.class,
                ClusterPeers.class,
                BusyMarkers.class,
                Calls.class,
                Call.class,
                CallSlot.class,
                MediaPlane.class);

        /** A dry run has its own implementations of these, which do nothing. */
        private static final List<Class<?>> REPLACED =
                List.of(SetupContext.class, OutOfDialogSender.class, SetupStep.class, CalleeLeg.class);

        private static final JavaClasses CLASSES = new ClassFileImporter()
                .importUrls(List.of(
                        Server.class.getProtectionDomain().getCodeSource().getLocation(),
                        CarelessService.class.getResource("DryRunTest$CarelessService.class")));

        @Test
        void noServiceHasAnEffectExceptThroughTheSetupContext() {
            List<JavaClass> services = CLASSES.get(CallService.class).getAllSubclasses().stream()
                    .filter(type -> !type.isEquivalentTo(CarelessService.class))
                    .toList();
            assertThat(services).hasSizeGreaterThan(5);
            assertThat(services.stream().flatMap(service -> effectsOf(service).stream()))
                    .isEmpty();
        }

        @Test
        void aServiceThatGoesAroundTheContextIsFound() {
            assertThat(effectsOf(CLASSES.get(CarelessService.class)))
                    .anyMatch(effect -> effect.contains("Logger.warn"))
                    .anyMatch(effect -> effect.contains("support.Table.put"));
        }

        private static Set<String> effectsOf(JavaClass service) {
            Set<String> effects = new TreeSet<>();
            Set<JavaCodeUnit> seen = new HashSet<>();
            Deque<JavaCodeUnit> pending = new ArrayDeque<>(service.getAllMethods().stream()
                    .filter(method -> DECIDING_HOOKS.contains(method.getName()))
                    .toList());
            while (!pending.isEmpty()) {
                JavaCodeUnit unit = pending.remove();
                if (!seen.add(unit) || isQuery(unit)) {
                    continue;
                }
                for (JavaCodeUnitAccess<?> access : Stream.<JavaCodeUnitAccess<?>>concat(
                                unit.getCallsFromSelf().stream(), unit.getCodeUnitReferencesFromSelf().stream())
                        .toList()) {
                    JavaClass owner = access.getTargetOwner();
                    if (EFFECTS.stream().anyMatch(owner::isAssignableTo)) {
                        effects.add(service.getSimpleName() + ": " + access.getDescription());
                    } else if (owner.getName().startsWith("org.mcptt.server.")
                            && REPLACED.stream().noneMatch(owner::isEquivalentTo)) {
                        access.getTarget().resolveMember().ifPresent(pending::add);
                        owner.getAllSubclasses().stream()
                                .flatMap(type -> type.getMethods().stream())
                                .filter(method -> method.getName().equals(access.getName()))
                                .forEach(pending::add);
                    }
                }
            }
            return effects;
        }

        /** This method asks the other members who is busy, and changes nothing. */
        private static boolean isQuery(JavaCodeUnit unit) {
            return unit.getOwner().isEquivalentTo(ActiveCallIndex.class)
                    && unit.getName().equals("slotsOf");
        }
    }

    record CarelessService(OneTimeAuthorisations authorisations, org.slf4j.Logger log) implements CallService {
        @Override
        public CallRequest originating(CallRequest request, User caller) {
            authorisations.claim(caller.id(), request.target(), request.now()).ifPresent(grant -> log.warn("claimed"));
            return request;
        }
    }

    private static boolean declaresEmergency(ILoggingEvent line) {
        return line.getFormattedMessage().matches("EMERGENCY .* declared .*");
    }
}
