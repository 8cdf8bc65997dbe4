/** Carries out a plan: joins the domain, the near field and a far field into one summation. Internal. */
package org.ankh.engine;
