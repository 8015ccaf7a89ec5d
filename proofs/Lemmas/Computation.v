(** A verified procedure that confirms the quantities of a small system. It lists all paths, and steps the orbit. *)

From Mpx Require Export Lemmas.Orbit Lemmas.Critical.

(** [f] turns true at [n]. *)
Definition turns_at (f : nat -> bool) n := f n && match n with 0 => true | S m => negb (f m) end.

Lemma turns_at_least {f P n} : decides f P -> (forall a b, P a -> a <= b -> P b) -> turns_at f n = true -> least P n.
Proof.
  intros D later [H%D E]%andb_true_iff. split; auto. intros m M. destruct (le_lt_dec n m); auto.
  destruct n as [|n]; [easy|]. rewrite (proj2 (D n)) in E; [easy|]. apply (later m); auto with arith.
Qed.

Definition is_finite (a : option Q) := if a then true else false.

Definition is_raised (c : Q) (a b : option Q) :=
  match a, b with Some a, Some b => Qeq_bool a (c + b) | None, None => true | _, _ => false end.

Lemma is_raised_spec c a b : is_raised c a b = true <-> raised c a b.
Proof. destruct a, b; simpl; try easy. apply Qeq_bool_iff. Qed.

Section Tests.
  Variables (s : system) (r : Q).
  Notation all := (seq 0 (size s)).
  Notation Gc := (critical_graph s r).

  Definition test_irreducible :=
    let from := reachable (size s) (is_edge s) in
    existsb (is_edge s) (pairs (size s)) && forallb (fun i => forallb (fun j => mem j (from i)) all) all.

  Lemma test_irreducible_sound : test_irreducible = true -> irreducible s.
  Proof.
    intros [(e & _ & E%finite_system)%existsb_exists H]%andb_true_iff. split; [eauto|]. intros i j I J.
    rewrite forallb_range in H. specialize (H i I). rewrite forallb_range in H.
    now apply (lists_reachable _ _ (finite_system s)), mem_spec, H.
  Qed.

  (** It is enough to try N lengths in a row: a turn of a critical cycle gives the later ones. *)
  Definition test_explored :=
    let g := is_critical_edge s r in let c := tabulate (size s) (critical_cyclicity s r) in
    let marked := critical_nodes s r in
    fun e => forallb (fun k => forallb (fun n => if n mod c k =? 0 then leads_to (size s) g k n k else true)
                                       (seq e (size s))) marked.

  Lemma test_explored_spec : decides test_explored (explored_from s r).
  Proof.
    intro e. unfold test_explored, explored_from. rewrite forallb_forall.
    setoid_rewrite (fun k => lists_critical_nodes s r k). setoid_rewrite forallb_forall. setoid_rewrite in_seq.
    assert (turn : forall k, critical s r k -> critical_cyclicity s r k <> 0 /\ exists l,
      0 < l <= size s /\ Nat.divide (critical_cyclicity s r k) l /\ closed_walk_of_length Gc k l).
    { intros k (C & HC & W & K)%critical_cycle_at. pose proof (cycle_length (proj1 HC)).
      pose proof (cyclicity_divides _ _ (proj2 (critical_cyclicity_spec s r k _) eq_refl) HC K) as D.
      split; [destruct D; nia|]. exists (length C). repeat split; [auto|apply cycle_at_most_size, HC|auto|now exists C]. }
    split.
    - intros H k c n K <-%critical_cyclicity_spec. destruct (turn k K) as (C & l & L & D & W).
      induction n as [n IH] using lt_wf_ind. intros E M. destruct (le_lt_dec (e + size s) n) as [|B].
      + replace n with (n - l + l) by lia. apply closed_add; auto. apply IH; [lia..|now apply Nat.divide_sub_r].
      + specialize (H k K n (conj E B)). apply Nat.mod_divide in M; auto. rewrite tabulate_spec, M in H.
        now apply (leads_to_spec _ _ (finite_critical s r)) in H.
    - intros H k K n [E _]. rewrite tabulate_spec. destruct (Nat.eqb_spec (n mod critical_cyclicity s r k) 0) as [M|]; auto.
      apply Nat.mod_divide in M; [|now apply turn]. apply (leads_to_spec _ _ (finite_critical s r)).
      apply (H k (critical_cyclicity s r k)); auto. now apply critical_cyclicity_spec.
  Qed.

  Fixpoint steps y n : nat -> option Q :=
    match n with 0 => y | S m => tabulate (size s) (A_times s (steps y m)) end.

  Lemma steps_spec y n m : (forall i, y i = x s n i) -> forall i, steps y m i = x s (m + n) i.
  Proof. intro H. induction m; auto. intro i. cbn [steps]. rewrite tabulate_spec. now apply A_times_ext. Qed.

  Definition test_periodic n :=
    let y := steps (v s) n in
    fun m : nat => let z := steps y m in forallb (fun i => is_raised (m * r) (z i) (y i)) all.

  Lemma test_periodic_spec n m : test_periodic n m = true <-> periodic_from s r m n.
  Proof.
    assert (Y : forall i, steps (v s) n i = x s n i) by (intro; now rewrite (steps_spec _ 0), Nat.add_0_r).
    unfold test_periodic. rewrite periodic_spec, forallb_range. unfold repeats.
    split; intros H i I%H; revert I; now rewrite is_raised_spec, (steps_spec _ n m Y), Y, Nat.add_comm.
  Qed.

  (** x(n), and the nodes at which a heaviest walk of length n passes a critical node. *)
  Fixpoint marked_orbit (marked : nat -> bool) n : (nat -> option Q) * (nat -> bool) :=
    match n with
    | 0 => (v s, fun i => marked i || negb (is_finite (v s i)))
    | S m => let (y, passes) := marked_orbit marked m in let z := steps y 1 in
             (z, tabulate (size s) (fun i => marked i || negb (is_finite (z i)) ||
                   existsb (fun j => passes j && is_edge s (i, j) && is_raised (w s (i, j)) (z i) (y j)) all))
    end.

  Lemma heaviest_step n {i a} : i < size s -> ~ critical s r i -> x s (S n) i = Some a ->
    heaviest_is_critical s r (S n) i <->
    exists j, heaviest_is_critical s r n j /\ graph s (i, j) /\ raised (w s (i, j)) (Some a) (x s n j).
  Proof.
    intros I F X. split.
    - intro H. destruct (H a X) as ([|[i' k] W] & j & b & HW & [= <-] & [|K]%Exists_cons & B & T); [easy|].
      destruct HW as (E & He & HW). simpl in E, HW, T. subst i'. destruct (x_above s HW B) as (c & Y & ?).
      destruct (A_times_above s He Y) as (a' & X' & ?). simpl in X. replace a' with a in * by congruence.
      exists k. rewrite Y. split; [|split; [auto|simpl; lra]].
      intros c' Y'. replace c' with c by congruence. exists W, j, b. repeat split; auto. lra.
    - intros (j & H & E & R). destruct (x s n j) as [c|] eqn:Y; [|easy]. now apply (heaviest_by_edge s r E X Y).
  Qed.

  Lemma marked_orbit_spec n : let (y, passes) := marked_orbit (is_critical s r) n in
    (forall i, y i = x s n i) /\ forall i, i < size s -> passes i = true <-> heaviest_is_critical s r n i.
  Proof.
    assert (easy_cases : forall n i more, i < size s ->
      (forall a, ~ critical s r i -> x s n i = Some a -> more = true <-> heaviest_is_critical s r n i) ->
      is_critical s r i || negb (is_finite (x s n i)) || more = true <-> heaviest_is_critical s r n i).
    { clear. intros n i more I H. pose proof (is_critical_spec s r i) as K. destruct is_critical.
      - split; auto. intro. now apply heaviest_at_critical, K.
      - destruct (x s n i) as [a|] eqn:X; [apply (H a); intuition easy|]. split; auto. intros _ a. congruence. }
    induction n as [|n IH]; cbn [marked_orbit].
    - split; auto. intros i I. rewrite <- (orb_false_r (_ || _)). apply (easy_cases 0); auto.
      intros a F X. split; [easy|]. intro H.
      now destruct (H a X) as (W & ? & ? & _ & ->%length_zero_iff_nil & [|[]%Exists_nil]%Exists_cons & _).
    - destruct marked_orbit as [y passes], IH as [Y IH]. pose proof (steps_spec y n 1 Y) as Z. split; auto.
      intros i I. rewrite tabulate_spec, Z. apply easy_cases; auto. intros a F X.
      change (1 + n) with (S n). rewrite (heaviest_step n I F X), existsb_exists, X. setoid_rewrite in_range. split.
      + intros (j & J & H). exists j.
        now rewrite !andb_true_iff, IH, (proj1 (finite_system s) (i, j)), is_raised_spec, Y in H.
      + intros (j & H & E & R). pose proof (proj1 (proj2 E)) as J. exists j.
        now rewrite !andb_true_iff, IH, (proj1 (finite_system s) (i, j)), is_raised_spec, Y.
  Qed.

  Definition test_onset := let marked := is_critical s r in fun n => forallb (snd (marked_orbit marked n)) all.

  Lemma test_onset_spec : decides test_onset (fun n => forall m, n <= m -> heaviest_are_critical s r m).
  Proof.
    intro n. unfold test_onset. rewrite forallb_range. generalize (marked_orbit_spec n).
    destruct marked_orbit as [y passes]. intros [_ E]. split.
    - intros H m. apply heaviest_later. intros i a I. apply E; auto.
    - intros H i I. apply E; auto. intro a. now apply H.
  Qed.
End Tests.

Section Measure.
  Variable s : system.
  Notation all := (seq 0 (size s)).
  Notation longest l := (list_max (distinct_lengths l)).

  Definition largest_mean := value (list_sup (mean s) (cycles (size s) (is_edge s))).

  (** The quantities that listing gives, with the other four as they are handed in. *)
  Definition measure (ep_c period transient onset : nat) :=
    let n := size s in let r := largest_mean in let g := is_edge s in let g_nc := is_free_edge s r in
    let marked := is_critical s r in let cycle_lengths := distinct_lengths (cycles n g) in
    let cyclicities := map (critical_cyclicity s r) (critical_nodes s r) in
    {| N := n;
       N_nc := length (filter (fun i => negb (marked i)) all);
       rho := r;
       rho_nc := list_sup (mean s) (cycles n g_nc);
       w_min := - value (list_sup (fun e => - w s e)%Q (edges n g));
       w_max_nc := match list_sup (w s) (edges n g_nc) with Some m => m | None => r end;
       norm_v := if forallb (fun i => is_finite (v s i)) all
                 then value (list_sup (fun '(i, j) => value (v s i) - value (v s j))%Q (pairs n)) else 0%Q;
       cr := list_max cycle_lengths;
       cd := longest (paths n g);
       p := list_lcm cycle_lengths;
       cd_nc := longest (paths n g_nc);
       cr_c := longest (critical_cycles s r);
       cyc_c := list_lcm cyclicities;
       d_c := list_max cyclicities;
       ep_c := ep_c; period := period; transient := transient; onset := onset |}.

  Lemma measured e m t o : irreducible s -> least (explored_from s largest_mean) e -> has_parameters s (measure e m t o).
  Proof.
    intros I E. pose proof I as [(f & F) connected]. assert (L : 0 < size s) by (destruct F; lia).
    pose proof (finite_system s) as FS. pose proof (finite_free s largest_mean) as FF.
    assert (R : maximum (cycle (graph s)) (mean s) largest_mean).
    { apply (list_sup_maximum _ (lists_cycles _ _ FS)).
      destruct (connected (snd f) (fst f)) as (W & (V & ? & ? & _)%simple_part); [apply F..|].
      now exists (f :: V), (fst f). }
    pose proof R as [(C & HC) _].
    assert (Y : lists (map (critical_cyclicity s largest_mean) (critical_nodes s largest_mean))
                      (critical_cyclicities s largest_mean)).
    { intro c. rewrite in_map_iff. split; intros (k & H & K); exists k.
      - now rewrite critical_cyclicity_spec, <- (lists_critical_nodes _ _ k).
      - now rewrite <- critical_cyclicity_spec, (lists_critical_nodes _ _ k). }
    assert (empty : forall G, exists n, lengths (path G) n).
    { exists 0, []. split; auto. exists 0, 0. repeat constructor. easy. }
    constructor; auto; cbn [measure N_nc rho rho_nc w_min w_max_nc norm_v cr cd p cd_nc cr_c cyc_c d_c].
    - eexists. split; [|split; [|reflexivity]]; [apply NoDup_filter, seq_NoDup|].
      intro i. now rewrite filter_In, in_range, is_free_spec.
    - apply list_sup_spec, lists_cycles, FF.
    - destruct (list_sup_maximum (fun e => - w s e)%Q (lists_edges _ _ FS)) as [(g & ? & ?) U]; [eauto|].
      split; [exists g; split; [auto|lra]|intros g' ?%U; lra].
    - pose proof (list_sup_spec (w s) (lists_edges _ _ FF)). destruct list_sup; [now left|now right].
    - intro finite. rewrite (proj2 (forallb_range _ _)); [|intros i ?%finite; now destruct v].
      apply list_sup_maximum; [intros []; apply in_pairs|now exists (0, 0)].
    - apply (list_max_greatest (lists_lengths (lists_cycles _ _ FS))). now exists (length C), C.
    - apply (list_max_greatest (lists_lengths (lists_paths _ _ FS L))), empty.
    - apply list_lcm_spec, lists_lengths, lists_cycles, FS.
    - apply (list_max_greatest (lists_lengths (lists_paths _ _ FF L))), empty.
    - apply (list_max_greatest (lists_lengths (lists_critical_cycles _ _))). now exists (length C), C.
    - now apply list_lcm_spec.
    - apply (list_max_greatest Y). destruct (cycle_node (proj1 HC)) as (k & ?).
      eexists _, k. split; [now exists C|now apply critical_cyclicity_spec].
  Qed.

  Lemma finite_by_computation : forallb (fun i => is_finite (v s i)) all = true -> finite_vector s.
  Proof. rewrite forallb_range. intros H i ?%H. now destruct v. Qed.

  Lemma by_computation q :
    measure (ep_c q) (period q) (transient q) (onset q) = q ->
    test_irreducible s = true ->
    turns_at (test_explored s (rho q)) (ep_c q) = true ->
    turns_at (fun n => test_periodic s (rho q) n (period q)) (transient q) = true ->
    (0 <? period q) && negb (existsb (test_periodic s (rho q) (transient q)) (seq 1 (period q - 1))) = true ->
    turns_at (test_onset s (rho q)) (onset q) = true ->
    describes s q.
  Proof.
    intros M I%test_irreducible_sound E T [L%Nat.ltb_lt shorter]%andb_true_iff O.
    apply (turns_at_least (P := periodic_from s (rho q) (period q))) in T;
      [|intro; apply test_periodic_spec|intros a b H ? n i ?; apply H; lia].
    constructor; auto.
    - rewrite <- M. apply measured; auto. replace largest_mean with (rho q) by now rewrite <- M.
      refine (turns_at_least (test_explored_spec _ _) _ E). intros a b H ? k c n ? ? ?. apply H; auto. lia.
    - split; [destruct T; eauto|]. intros m (? & start & H%(any_period _ _ L (proj1 T))%test_periodic_spec).
      destruct (le_lt_dec (period q) m); auto. rewrite (proj2 (existsb_exists _ _)) in shorter; [easy|].
      exists m. rewrite in_seq. split; [lia|auto].
    - refine (turns_at_least (test_onset_spec _ _) _ O). intros a b H ? m ?. apply H. lia.
  Qed.
End Measure.

(** Proves [describes s q] for given numbers, with fractions in lowest terms. *)
Ltac compute_quantities := apply by_computation; vm_compute; reflexivity.
