(** From which length on heaviest walks pass a critical node: Theorem 2′, and how far the printed bound is off. *)

From Mpx Require Export Lemmas.Orbit Lemmas.Parameters.

Lemma last_visit {G} l {i W j} : walk G i W j -> In i l ->
  exists U V m, W = U ++ V /\ In m l /\ walk G m V j /\ forall z, In z (map snd V) -> ~ In z l.
Proof.
  revert j. induction W as [|e W IH] using rev_ind; intros j H I; [now exists [], [], i|].
  destruct (in_dec Nat.eq_dec j l). { exists (W ++ [e]), [], j. now rewrite app_nil_r. }
  apply walk_app_inv in H as (k & H & E). destruct (IH _ H I) as (U & V & m & -> & ? & HV & ?).
  exists U, (V ++ [e]), m. rewrite app_assoc, map_app. repeat split; eauto using walk_app.
  destruct E as (_ & _ & <-). intros z [|[<-|[]]]%in_app_or; auto.
Qed.

Section Onset.
  Context {s : system} {q : quantities} (P : has_parameters s q) (finite : finite_vector s).
  Notation G := (graph s).
  Notation Gf := (free_graph s (rho q)).
  Notation critical := (critical s (rho q)).
  Notation free := (free s (rho q)).
  Notation nw := (nw s (rho q)).

  Lemma first_critical {i W k} : walk G i W k -> ~ critical i -> critical k ->
    exists U e, walk Gf i U (fst e) /\ G e /\ critical (snd e).
  Proof.
    revert i. induction W as [|e W IH]; intro i; [now intros ->|]. intros (<- & E & H) I K.
    destruct (critical_or_not s (rho q) (snd e)) as [|F]; [now exists [], e|].
    destruct (IH _ H F K) as (U & f & ? & ?). exists (e :: U), f. split; auto. repeat split; auto; apply E.
  Qed.

  (** From some node of a free path, a way that does not meet it again leads to a critical node. *)
  Lemma way_out {i W j} : walk Gf i W j -> free i -> NoDup (nodes i W) ->
    exists P1 P2 U e m, W = P1 ++ P2 /\ walk Gf i P1 m /\ walk Gf m P2 j /\ walk Gf m U (fst e) /\
      G e /\ critical (snd e) /\ NoDup (nodes i W ++ map snd U).
  Proof.
    intros H [I F] D. destruct (some_critical_node P) as (k & K).
    destruct (proj2 (is_irreducible _ _ P) i k I (critical_node _ _ K)) as (V & HV).
    destruct (first_critical HV F K) as (V' & e & (U & HU & DU & _)%simple_part & ? & ?).
    destruct (last_visit (nodes i W) HU (or_introl eq_refl)) as (U1 & U2 & m & -> & M & ? & away).
    destruct (walk_split H M) as (P1 & P2 & ? & ? & ?). exists P1, P2, U2, e, m. do 6 (split; auto).
    apply NoDup_disjoint; [auto|clear D; no_repeats|]. intros z ? Z. now apply (away z Z).
  Qed.

  (** Going round a critical cycle weighs as much as the last, partial turn. *)
  Lemma round_and_round {k} n : critical k ->
    exists V R j, walk G k V j /\ length V = n /\ nw V == nw R /\ walk G k R j /\
      length R < cr_c q /\ NoDup (nodes k R) /\ forall z, In z (nodes k R) -> critical z.
  Proof.
    intro K. destruct (critical_cycle_at _ _ K) as (C & HC & W%critical_walk & _).
    pose proof (cycle_length (proj1 HC)). induction n as [n IH] using lt_wf_ind.
    destruct (le_lt_dec (length C) n) as [L|L].
    - destruct (IH (n - length C)) as (V & R & j & HV & ? & ? & ?); [lia|]. exists (C ++ V), R, j.
      rewrite app_length, nw_app, (critical_weight _ _ HC).
      split; [exact (walk_app W HV)|]. split; [lia|]. split; [lra|auto].
    - assert (exists R T, C = R ++ T /\ length R = n) as (R & T & -> & <-).
      { exists (firstn n C), (skipn n C). rewrite firstn_skipn, firstn_length. split; [auto|lia]. }
      apply walk_app_inv in W as (j & HR & HT). exists R, R, j. pose proof (at_most_cr_c P _ HC).
      repeat split; auto; [lia| |].
      + destruct HC as [(_ & _ & _ & D) _].
        assert (I : In k (map snd T)) by (apply (end_in_heads HT); intros ->; rewrite app_nil_r in L; lia).
        apply in_split in I as (l & m & E). rewrite map_app, E in D. no_repeats.
      + intros z [<-|Z]; auto. exists (R ++ T). rewrite map_app. auto using in_or_app.
  Qed.

  (** What follows if a free walk of length [n] beats those through a critical node. Its simple part has
      [a] edges before the way out and [b] after it; the way out and the partial turn have [c]. *)
  Definition beaten (n : nat) := exists r a b c, rho_nc q = Some r /\
    a + b <= cd_nc q /\ a + c <= cd q /\ 1 <= c /\ a + b + c < N_nc q + cr_c q /\
    ((rho q - r) * (n - a - b) < norm_v q + up q * b + low q * c)%Q.

  Lemma rival {i W j} n : walk Gf i W j -> free i -> NoDup (nodes i W) -> cd_nc q < n ->
    exists V k (a b c : nat), walk G i V k /\ length V = n /\ Exists critical (nodes i V) /\
      length W = a + b /\ a + c <= cd q /\ 1 <= c /\ a + b + c < N_nc q + cr_c q /\
      (nw W - up q * b - low q * c <= nw V)%Q.
  Proof.
    intros H I D L. destruct (way_out H I D) as (P1 & P2 & U & e & m & -> & H1 & H2 & HU & E & K & DU).
    clear D. pose proof (walk_app H1 HU) as H1U.
    assert (D : NoDup (nodes i (P1 ++ U))) by no_repeats.
    assert (L1 : length (P1 ++ U) <= cd_nc q) by (apply (at_most_cd_nc P); now exists i, (fst e)).
    destruct (round_and_round (n - S (length (P1 ++ U))) K) as (V & R & k & HV & LV & Z & HR & LR & DR & CR).
    assert (L2 : length ((P1 ++ U) ++ e :: R) <= cd q).
    { apply (at_most_cd P). exists i, k. split; [now apply (walk_app (free_walk_in_graph _ _ H1U))|].
      rewrite nodes_app. apply NoDup_disjoint; auto. intros z [_ F]%(free_nodes _ _ H1U I) ?. now apply F, CR. }
    assert (L3 : length (nodes i (P1 ++ P2) ++ map snd U) <= N_nc q).
    { apply (at_most_N_nc P _ DU). intros z [F|F]%in_app_or; [exact (free_nodes _ _ H I z F)|].
      apply (free_nodes _ _ H1U I). rewrite nodes_app. auto using in_or_app. }
    simpl in L3. rewrite app_length, !map_length in L3. rewrite !app_length in *. simpl in L2.
    exists ((P1 ++ U) ++ e :: V), k, (length P1), (length P2), (length (U ++ e :: R)).
    repeat split; try (rewrite ?app_length; simpl; lia).
    - now apply (walk_app (free_walk_in_graph _ _ H1U)).
    - rewrite nodes_app. apply Exists_app. right. now left.
    - assert (HUR : walk G m (U ++ e :: R) k) by now apply (walk_app (free_walk_in_graph _ _ HU)).
      generalize (weight_above P HUR) (free_weight_below P H2). rewrite !nw_app, !nw_cons. lra.
  Qed.

  Lemma unless_beaten n : (0 < N_nc q -> cd_nc q < n /\ ~ beaten n) -> heaviest_are_critical s (rho q) n.
  Proof.
    intros long i t I X. destruct (x_attained s n I X) as (W & j & u & H & L & U & T).
    destruct (free_walk _ (rho q) H) as [|[F HW]]; [now exists W, j, u|].
    destruct long as [long unbeaten]. { apply (at_most_N_nc P [i]); [repeat constructor; easy|now intros ? [<-|[]]]. }
    pose proof (is_rho_nc _ _ P) as M. destruct (rho_nc q) as [r|] eqn:E.
    2: { destruct (last_cycle HW) as [|(_ & C & _ & _ & _ & _ & _ & _ & []%M & _)].
         assert (length W <= cd_nc q); [apply (at_most_cd_nc P); now exists i, j|lia]. }
    destruct (simple_part HW) as (S & HS & D & lighter). specialize (lighter s r (proj2 M)).
    assert (LS : length S <= cd_nc q) by (apply (at_most_cd_nc P); now exists i, j).
    destruct (rival n HS (conj I F) D long) as (V & k & a & b & c & HV & LV & ? & AB & ? & ? & ? & heavy).
    pose proof (graph_nodes s HV I _ (end_in_nodes HV)) as K. pose proof (graph_nodes s H I _ (end_in_nodes H)) as J.
    pose proof (proj2 (is_norm_v _ _ P finite) (j, k) (conj J K)) as norm. apply finite in K. simpl in norm.
    destruct (v s k) as [u'|] eqn:U'; [|easy]. rewrite U in norm. simpl in norm.
    destruct (x_above s HV U') as (t' & X' & ?). rewrite LV, X in X'. injection X' as <-.
    destruct (Qlt_le_dec (weight s V + u') t); [|exists V, k, u'; repeat split; auto; lra].
    destruct unbeaten. exists r, a, b, c. repeat split; auto; [lia|].
    unfold normalised_weight in *. rewrite L, LV, AB, of_nat_add in *. lra.
  Qed.

  Local Open Scope Q_scope.

  Lemma below_critical_bound r u t : rho_nc q = Some r ->
    (rho q - r) * (t - cd_nc q) < norm_v q + u * cd_nc q + low q * cd q ->
    (rho q - r) * t < norm_v q + u * cd_nc q + low q * (N_nc q + cr_c q - 1) -> t < critical_bound q u.
  Proof.
    intros E ? ?. destruct (gap_range P E) as [gap _]. unfold critical_bound, over_gap. rewrite E.
    apply Q.min_glb_lt.
    - assert (t - cd_nc q < (norm_v q + u * cd_nc q + low q * cd q) / (rho q - r)); [|lra].
      apply Qlt_shift_div_l; lra.
    - apply Qlt_shift_div_l; lra.
  Qed.

  Lemma beaten_below n u : 0 <= u -> up q <= u -> beaten n -> n < critical_bound q u.
  Proof.
    intros ? ? (r & a & b & c & E & L1 & L2 & _ & L3 & ?). destruct (gap_range P E) as (? & _ & ?).
    to_Q L1. to_Q L2. to_Q L3. pose proof (of_nat_nonneg a). pose proof (of_nat_nonneg b).
    assert (up q * b <= u * cd_nc q) by nra. apply (below_critical_bound r); auto; nra.
  Qed.

  Lemma beaten_near_printed n : (0 < N_nc q)%nat -> beaten n -> n + 1 - cd q < B_c q.
  Proof.
    intros F B. pose proof (cd_positive P F) as L. to_Q L.
    destruct (Qlt_le_dec (up q) 0) as [|U]. 2: { apply (beaten_below _ _ U) in B; unfold B_c; lra. }
    destruct B as (r & a & b & c & E & L1 & L2 & L3 & L4 & ?). destruct (gap_range P E) as (? & ? & ?).
    pose proof (cd_nc_below_N_nc P F) as L5. pose proof (cr_c_positive P) as L6.
    to_Q L1. to_Q L2. to_Q L3. to_Q L4. to_Q L5. to_Q L6. pose proof (of_nat_nonneg a). pose proof (of_nat_nonneg b).
    assert (up q * b <= up q * cd_nc q + (rho q - r) * (cd_nc q - b)) by nra.
    apply (below_critical_bound r); auto.
    - assert (low q * c <= low q * cd q) by nra. assert ((rho q - r) * (a + 1) <= (rho q - r) * cd q) by nra. lra.
    - assert ((rho q - r) * (N_nc q + cr_c q - 1 - c) <= low q * (N_nc q + cr_c q - 1 - c)) by nra.
      assert ((rho q - r) * (a + c + cd_nc q + 2) <= (rho q - r) * (cd q + N_nc q + cr_c q)) by nra. lra.
  Qed.

  Lemma critical_from_safe (n : nat) : B_c_safe q <= n -> heaviest_are_critical s (rho q) n.
  Proof.
    intros [L B]%Q.max_lub_iff. apply unless_beaten. intros F%Nat.ltb_lt. rewrite F in L. split.
    - apply of_nat_le. now rewrite of_nat_S.
    - intros H%(beaten_below _ _ (Q.le_max_r (up q) 0) (Q.le_max_l _ _)).
      pose proof (le_ceil (critical_bound q (Qmax (up q) 0))). lra.
  Qed.

  Lemma safe_is_count : exists n : nat, B_c_safe q == n.
  Proof.
    exists (Z.to_nat (Z.max (if 0 <? N_nc q then Z.of_nat (cd_nc q) + 1 else 0)
                            (Qceiling (critical_bound q (Qmax (up q) 0))))).
    unfold B_c_safe, ceil. generalize (Qceiling (critical_bound q (Qmax (up q) 0))). intro z.
    apply Q.max_case_strong; [now intros ? ? <-|..]; destruct Nat.ltb; unfold Qle, Qeq; simpl; lia.
  Qed.

  Lemma safe_below_simple : B_c_safe q <= B_c_simple_safe q.
  Proof.
    apply Q.max_le_compat.
    - destruct (Nat.ltb_spec 0 (N_nc q)) as [L%(cd_nc_below_N_nc P)|_]; [to_Q L; auto|apply of_nat_nonneg].
    - apply ceil_mono. apply Q.min_le_iff. right. unfold simple_critical_bound, over_gap.
      destruct (rho_nc q) as [r|] eqn:E; [|lra]. destruct (gap_range P E) as (? & _ & ?).
      apply Qmult_le_compat_r; [|apply Qinv_le_0_compat; lra].
      pose proof (cd_nc_at_most_cd P) as L1. pose proof (cd_below_N P) as L2. pose proof (free_and_critical P) as L3.
      to_Q L1. to_Q L2. to_Q L3. pose proof (Q.le_max_r (up q) 0). nra.
  Qed.
End Onset.

Section Least.
  Context {s : system} {q : quantities} (D : describes s q) (finite : finite_vector s).

  Lemma onset_at_most n : heaviest_are_critical s (rho q) n -> onset q <= n.
  Proof. intro H. apply (is_onset _ _ D). intro m. now apply heaviest_later. Qed.

  Lemma onset_below_safe : (onset q <= B_c_safe q)%Q.
  Proof.
    destruct (@safe_is_count q) as (n & E). rewrite E. apply of_nat_le, onset_at_most, (critical_from_safe D finite). lra.
  Qed.

  Lemma onset_near_printed : onset q <= S (cd_nc q) /\ (0 < onset q -> 0 < N_nc q) \/ (onset q < B_c q + cd q)%Q.
  Proof.
    assert (F : 0 < onset q -> 0 < N_nc q).
    { intro. destruct (Nat.eq_0_gt_0_cases (N_nc q)); auto.
      enough (onset q <= 0) by lia. apply onset_at_most, (unless_beaten D finite). lia. }
    destruct (le_lt_dec (onset q) (S (cd_nc q))) as [|L]; auto. right.
    destruct (Qlt_le_dec (onset q) (B_c q + cd q)) as [|B]; auto. pose proof onset_at_most as least.
    destruct (onset q) as [|n]; [easy|]. enough (S n <= n) by lia. apply least, (unless_beaten D finite).
    intro some. split; [lia|]. intros ?%(beaten_near_printed D _ some). rewrite of_nat_S in B. lra.
  Qed.
End Least.
