/**
 * Carries out a plan, by joining the domain, the near field and a far field into one summation, and checks in every
 * evaluation that the plan still holds its tolerances. Internal.
 */
package org.ankh.engine;
