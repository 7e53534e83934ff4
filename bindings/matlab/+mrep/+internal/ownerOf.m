function owner = ownerOf(key)
% ownerOf - an object that frees a polytope when it is itself deleted
%
% It is made here so that its function captures the key and nothing else.

mrep.internal.pinOnce();
owner = onCleanup(@() mrep_mex('release', key));
end
