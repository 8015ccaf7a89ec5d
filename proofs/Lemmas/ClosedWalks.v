(** The paper defines the rates, the critical graph and cyclicities by closed walks. Cycles give the same. *)

From Mpx Require Export Lemmas.Critical Lemmas.Existence.

Lemma rate_of_closed_walks s G r : maximum (cycle G) (mean s) r -> maximum (closed_walk G) (mean s) r.
Proof.
  intros [(C & (k & ? & ? & _) & ?) M]. split; [exists C; split; auto; now exists k|].
  intros W (i & HW & E). apply (nw_mean_nonempty s r E). exact (closed_not_positive M HW).
Qed.

Lemma critical_by_closed_walks s r e : maximum (cycle (graph s)) (mean s) r ->
  critical_graph s r e <-> exists W, closed_walk (graph s) W /\ mean s W == r /\ In e W.
Proof.
  intros [_ M]. split. { intros (C & [(k & ? & ? & _) ?] & ?). exists C. split; auto. now exists k. }
  intros (W & (k & H & E) & Z & (U & V & ->)%in_split).
  assert (heavy : (0 <= nw s r (U ++ e :: V))%Q) by (apply (nw_mean_nonempty s r E); lra).
  apply walk_app_inv in H as (m & HU & <- & He & HV).
  destruct (simple_part (walk_app HV HU)) as (P & HP & D & L). specialize (L s r M).
  assert (HC : cycle (graph s) (e :: P)) by now exists (fst e).
  exists (e :: P). repeat split; [auto| |now left]. apply Qle_antisym; [auto|]. apply (nw_mean s r HC).
  rewrite ?nw_app, ?nw_cons in *. lra.
Qed.

Lemma cyclicity_by_closed_walks G k c : cyclicity G k c -> is_gcd (closed_walk_of_length G k) c.
Proof.
  intros Y d. rewrite (Y d). clear. split.
  - intros cycles n (W & H & <-). induction W as [W IH] using length_ind.
    destruct (last_cycle H) as [D|(U & C & V & j & -> & HU & WC & HV & HC & _)].
    { rewrite (closed_path_empty H D). apply Nat.divide_0_r. }
    replace (length _) with (length (U ++ V) + length C) by (rewrite !app_length; lia). apply Nat.divide_add_r.
    + apply IH; [apply cycle_length in HC; rewrite !app_length; lia|exact (walk_app HU HV)].
    + apply cycles. exists C. repeat split; auto. exists j.
      repeat split; [apply (end_in_heads WC); now destruct HC|now exists U|now exists V].
  - intros closed n (C & (HC & j & J & There & Back) & <-).
    destruct (difference_cycle k HC J There Back) as (a & ? & ?). apply (Nat.divide_add_cancel_r _ a); auto.
Qed.
