function bytes = serialize(P)
% serialize - the set as a uint8 column, which every later version reads
%
% MATLAB's save and parfor do this by themselves. Octave's save needs it done by hand.
%
% Example:
%    P = mrep.Polytope([0 2 0; 0 0 2]);
%    copy = mrep.Polytope.deserialize(serialize(P))

bytes = mrep_mex('serialize', P.id);
end
