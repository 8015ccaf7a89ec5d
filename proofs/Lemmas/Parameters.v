(** How the parameters of a system compare. *)

From Mpx Require Export Lemmas.Critical.

Section Parameters.
  Context {s : system} {q : quantities} (P : has_parameters s q).
  Notation G := (graph s).
  Notation Gf := (free_graph s (rho q)).

  Lemma means C : cycle G C -> (mean s C <= rho q)%Q.
  Proof. apply (is_rho _ _ P). Qed.

  Lemma some_critical_node : exists k, critical s (rho q) k.
  Proof. destruct (is_rho _ _ P) as [(C & H) _]. destruct (cycle_node (proj1 H)) as (k & ?). now exists k, C. Qed.

  Lemma at_most_cr C : cycle G C -> length C <= cr q.
  Proof. intro. apply (is_cr _ _ P). now exists C. Qed.

  Lemma at_most_cr_c C : critical_cycle s (rho q) C -> length C <= cr_c q.
  Proof. intro. apply (is_cr_c _ _ P). now exists C. Qed.

  Lemma at_most_cd W : path G W -> length W <= cd q.
  Proof. intro. apply (is_cd _ _ P). now exists W. Qed.

  Lemma at_most_cd_nc W : path Gf W -> length W <= cd_nc q.
  Proof. intro. apply (is_cd_nc _ _ P). now exists W. Qed.

  Lemma at_most_N_nc l : NoDup l -> (forall i, In i l -> free s (rho q) i) -> length l <= N_nc q.
  Proof.
    intros D H. destruct (is_N_nc _ _ P) as (F & _ & E & <-). apply NoDup_incl_length; auto.
    intros i I. now apply E, H.
  Qed.

  Lemma divides_p C : cycle G C -> Nat.divide (length C) (p q).
  Proof. intro. apply (proj1 (is_p _ _ P _) (Nat.divide_refl _)). now exists C. Qed.

  Lemma p_positive : 1 <= p q.
  Proof.
    assert (H : Nat.divide (p q) (fact (size s))).
    { apply (is_p _ _ P). intros n (C & H & <-). generalize (cycle_length H) (cycle_at_most_size s H).
      generalize (length C) (size s). clear. intros a b L. induction 1 as [|b].
      - destruct a; [easy|]. apply (Nat.divide_factor_l (S a)).
      - now apply (Nat.divide_mul_r _ (S b)). }
    destruct H as [t H]. pose proof (lt_O_fact (size s)). nia.
  Qed.

  Lemma cr_c_positive : 1 <= cr_c q.
  Proof. destruct (is_cr_c _ _ P) as [(C & [H _] & <-) _]. exact (cycle_length H). Qed.

  Lemma d_c_positive : 1 <= d_c q.
  Proof.
    destruct (is_d_c _ _ P) as [(k & (C & H & K) & Y) _].
    destruct (cyclicity_divides _ _ Y H K). pose proof (cycle_length (proj1 H)). nia.
  Qed.

  Lemma d_c_primitive : cyc_c q = 1 -> d_c q = 1.
  Proof.
    intro E. apply Nat.divide_1_r. rewrite <- E.
    apply (proj1 (is_cyc_c _ _ P _) (Nat.divide_refl _)), (is_d_c _ _ P).
  Qed.

  Lemma cr_at_most_N : cr q <= N q.
  Proof. destruct (is_cr _ _ P) as [(C & H & <-) _]. rewrite (is_N _ _ P). now apply cycle_at_most_size. Qed.

  Lemma free_and_critical : N_nc q + cr_c q <= N q.
  Proof.
    destruct (is_N_nc _ _ P) as (F & D & E & <-), (is_cr_c _ _ P) as [(C & H & <-) _].
    rewrite (is_N _ _ P), <- (map_length snd C), <- app_length. apply NoDup_below.
    - apply NoDup_disjoint; auto; [now destruct H as [[]]|]. intros z [_ Z]%E ?. apply Z. now exists C.
    - intros z [Z%E|Z]%in_app_or; [apply Z|exact (cycle_nodes s (proj1 H) Z)].
  Qed.

  Lemma cd_below_N : cd q < N q.
  Proof.
    pose proof free_and_critical. pose proof cr_c_positive.
    destruct (is_cd _ _ P) as [([|e W] & (i & j & HW & D) & <-) _]; [simpl; lia|].
    rewrite (is_N _ _ P), <- (map_length snd). apply (NoDup_below _ _ D), (graph_nodes s HW).
    now destruct HW as (<- & [] & _).
  Qed.

  Lemma cd_nc_at_most_cd : cd_nc q <= cd q.
  Proof.
    destruct (is_cd_nc _ _ P) as [(W & (i & j & H%free_walk_in_graph & D) & <-) _]. apply at_most_cd. now exists i, j.
  Qed.

  Lemma cd_nc_below_N_nc : 0 < N_nc q -> cd_nc q < N_nc q.
  Proof.
    intro. destruct (is_cd_nc _ _ P) as [([|e W] & (i & j & HW & D) & <-) _]; auto.
    rewrite <- (map_length snd). apply (at_most_N_nc _ D), (free_nodes _ _ HW). now destruct HW as (<- & (_ & ? & _) & _).
  Qed.

  Lemma cd_positive : 0 < N_nc q -> 0 < cd q.
  Proof.
    destruct (is_N_nc _ _ P) as ([|i F] & _ & E & <-); [easy|]. intros _.
    destruct (proj1 (E i) (or_introl eq_refl)) as [I ?], some_critical_node as (k & K).
    destruct (proj2 (is_irreducible _ _ P) i k I (critical_node _ _ K)) as (W & (V & HV & D & _)%simple_part).
    assert (L : length V <= cd q) by (apply at_most_cd; now exists i, k).
    destruct V; simpl in *; [congruence|lia].
  Qed.

  Local Open Scope Q_scope.

  Lemma weight_above {i W j} : walk G i W j -> - low q * length W <= nw s (rho q) W.
  Proof.
    intro H. assert (L : 0 <= nw s (w_min q) W) by (apply nw_heavy; intros e E; apply (is_w_min _ _ P), (walk_edges H e E)).
    unfold nw, low in *. lra.
  Qed.

  Lemma free_weight_below {i W j} : walk Gf i W j -> nw s (rho q) W <= up q * length W.
  Proof.
    intro H. assert (L : nw s (w_max_nc q) W <= 0); [|unfold nw, up in *; lra].
    apply nw_light. intros e E%(walk_edges H). destruct (is_w_max_nc _ _ P) as [[_ M]|[M _]]; [auto|now destruct (M e)].
  Qed.

  (** A heaviest free cycle has mean −gap, and edges between −low and up. *)
  Lemma gap_range {r} : rho_nc q = Some r -> 0 < rho q - r /\ - up q <= rho q - r /\ rho q - r <= low q.
  Proof.
    intro E. pose proof (is_rho_nc _ _ P) as H. rewrite E in H. destruct H as [(C & H & M) _].
    assert (HC : cycle G C) by (apply (cycle_in _ H); intros e I; apply (cycle_edges H e I)).
    assert (Z : nw s r C == 0) by (destruct (nw_mean s r H); lra).
    pose proof (cycle_length H) as L. to_Q L. split.
    - destruct (Qlt_le_dec r (rho q)); [lra|]. destruct (cycle_node H) as (k & K).
      pose proof K as (e & <- & I%(cycle_edges H))%in_map_iff. destruct I as (_ & _ & _ & []).
      exists C. repeat split; auto. apply means in HC. lra.
    - destruct H as (k & H & _). pose proof (free_weight_below H).
      pose proof (weight_above (free_walk_in_graph _ _ H)). unfold nw in *. split; nra.
  Qed.
End Parameters.
