function members = getMembers(field)
% getMembers - CORA's list of what a setting may be, with mPolytope among the initial and input sets
%
% mrep.useCora puts this before CORA's function of the same name.

members = mrep.internal.corasMembers(field);
if any(strcmp(field, {'R0', 'U', 'Usim'}))
    members{end + 1} = 'mPolytope';
end
end
