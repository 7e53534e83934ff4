function saved = saveobj(P)
% saveobj - what save and parfor store: the bytes of serialize
%
% Example:
%    P = mrep.Polytope([0 2 0; 0 0 2]);
%    copy = mrep.Polytope.loadobj(saveobj(P))

saved = struct('bytes', serialize(P));
end
