/* SPDX-License-Identifier: GPL-2.0-only */
/* Seeds that have found a fault. A change to what the model draws gives them other runs. */
210, 218, 231, 598, 689, 1204, 1270, 1691, 2146, 2185, 2204,
2197, 2363, 2532, 2905, 4653, 5312, 5614, 5976, 7443, 11622, 18977,
14955, 17416, 17460, 17544, 213, 3641, 14009, 16489, 17629, 2068, 12558,
