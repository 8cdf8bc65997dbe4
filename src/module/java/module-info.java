/**
 * ANKH as a library on the module path, where only its public API is visible. The command and the bindings use the same
 * jar on the class path. The build adds this descriptor to the finished jar, so that tests and benchmarks need no
 * module.
 */
module org.ankh {
    exports org.ankh.comm;
    exports org.ankh.solver;

    requires java.xml;
    requires jdk.management;
    requires ejml.core;
    requires ejml.ddense;
    requires org.apache.commons.compress;
    requires org.apache.commons.numbers.gamma;
    requires org.slf4j;
    requires static org.jspecify;

    // JTransforms cannot declare that it needs sun.misc.Unsafe.
    requires JTransforms;
    requires jdk.unsupported;

    // Without the first, the portable kernels run. Without the second, there is no MpjCommunicator.
    requires static jdk.incubator.vector;
    requires static mpj;

    uses org.ankh.forcefield.term.TermKind;
}
